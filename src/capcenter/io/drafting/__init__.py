"""What all readers share: the draft that they fill, the names of columns, and the notices."""
