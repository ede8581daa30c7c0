"""Takes what outside documents state of each contract, and gives the places where they disagree."""
