"""Drawing with matplotlib. `unsymbend.plot` is the public face of this."""
