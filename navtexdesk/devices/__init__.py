"""Everything outside the program: sound cards, audio files, rigs, printers and ports."""
