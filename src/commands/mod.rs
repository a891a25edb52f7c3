//! One module for each of our own commands.
