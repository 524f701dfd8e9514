"""What all kernels share: types, working memory, random draws and Ctrl-C."""
