"""17 CFR Part 40: the kinds of filing, their clocks and routes, and what each must state."""
