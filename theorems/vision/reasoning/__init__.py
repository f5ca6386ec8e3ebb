"""What a scene's constraints imply, repeat or rule out."""
