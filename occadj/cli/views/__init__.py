"""What each result looks like on a terminal. Text is never read as markup."""
