"""One small writer a format. Writers paint what the picture says and decide nothing."""
