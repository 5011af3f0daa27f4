"""Which terms hold for a root on a day. Pure: memos and statements in, periods out."""
