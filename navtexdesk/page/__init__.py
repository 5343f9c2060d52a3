"""The page for tablets and phones. It shows what the window shows, and holds no rule."""
