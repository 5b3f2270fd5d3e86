"""What a study report says of the water supply, beyond the notes."""
