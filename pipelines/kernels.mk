# Builds the vector kernels once for each instruction set.
