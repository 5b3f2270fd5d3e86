"""What a study report says of the works and their cost, beyond the notes."""
