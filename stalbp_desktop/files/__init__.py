"""Projects, workbooks and text files, read and written."""
