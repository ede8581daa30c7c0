"""When a contract trades: hours, months listed, expiry rules and business days."""
