# The helmholtz program.
