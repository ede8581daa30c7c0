"""Takes an edition and the templates, and gives one tree for each document."""
