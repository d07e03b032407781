"""Everything here only reads memory, so it changes nothing and works on a core file."""
