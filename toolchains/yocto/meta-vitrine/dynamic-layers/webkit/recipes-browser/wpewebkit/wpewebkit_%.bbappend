# meta-webkit leaves WebKit's sandbox out by default.
PACKAGECONFIG:append = " bubblewrap"
