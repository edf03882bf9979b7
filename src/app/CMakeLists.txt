# The helmholtz program.
add_subdirectory(formats)
add_subdirectory(pictures)
