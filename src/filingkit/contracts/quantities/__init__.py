"""The one grammar for sizes, ticks and amounts of money, with exact arithmetic."""
