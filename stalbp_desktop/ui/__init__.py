"""The window. Only this package imports Qt, and importing the package itself does not."""

APP_NAME = "StALBP Desktop"
