"""What each command does. They are imported only when called, so that the help is quick."""
