"""CSV files and workbooks, and the kinds of table in them."""
