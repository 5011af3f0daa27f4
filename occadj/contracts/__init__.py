"""Pure arithmetic on contract terms: prices, settlements, strikes and the settlement calendar."""
