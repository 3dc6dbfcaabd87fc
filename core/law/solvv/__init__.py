"""The Solvabilitätsverordnung of 2006, repealed in 2014. A bare § here is one of its paragraphs."""
