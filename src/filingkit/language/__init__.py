"""English as rulebooks use it: numbers in words, lists, phrases to scan, and spelling hints."""
