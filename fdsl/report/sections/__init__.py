"""What a report says, as blocks. `outline` puts the parts in order."""
