"""Values to bytes, and users' text and files to values. The API and the command line share them."""
