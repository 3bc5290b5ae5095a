message(FATAL_ERROR "This build is tied to this machine's processor (CESARO_ARCH=native), and would crash on older "
                    "ones. Make the package with ./run package, or from a build with another CESARO_ARCH.")
