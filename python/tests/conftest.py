import signal

# A shell starts a background job with Ctrl-C ignored. Its tests would then never end.
signal.signal(signal.SIGINT, signal.default_int_handler)
