<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0">
  <channel>
    <title>Harbour notices</title>
    <link>https://example.com/notices</link>
    <description>News for ferry passengers</description>
    <item><title>Gates close two minutes before departure</title></item>
    <item><title>Bicycles travel free on every route</title></item>
    <item><title>Dogs are welcome on the open deck</title></item>
    <item><title>The lift to pier 4 is closed; please use the ramp</title></item>
  </channel>
</rss>
