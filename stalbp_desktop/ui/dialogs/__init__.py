"""Small dialogs, Help and About."""
