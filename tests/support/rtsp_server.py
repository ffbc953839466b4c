"""Serves a video file over RTSP on loopback: rtsp_server.py FILE PORT."""

import sys

import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstRtspServer", "1.0")
from gi.repository import GLib, Gst, GstRtspServer  # noqa: E402

Gst.init(None)
media = GstRtspServer.RTSPMediaFactory()
media.set_launch(f"( filesrc location={sys.argv[1]} ! qtdemux ! h264parse ! rtph264pay name=pay0 )")
server = GstRtspServer.RTSPServer(address="127.0.0.1", service=sys.argv[2])
server.get_mount_points().add_factory("/camera", media)
server.attach(None)
print(server.get_bound_port(), flush=True)
GLib.MainLoop().run()
