"""Naive models of PL7, and the random programs on which they are compared with pl7c."""
