<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:media="http://search.yahoo.com/mrss/">
  <channel>
    <title>Town News</title>
    <item>
      <title>Harbour bridge reopens after two years of repairs</title>
      <description>The first buses crossed at dawn, and the footpath opens on Saturday.</description>
      <link>https://example.com/news/bridge</link>
      <pubDate>Fri, 13 Mar 2026 08:00:00 GMT</pubDate>
      <media:content url="https://example.com/art/news/bridge.svg" medium="image"/>
    </item>
    <item>
      <title>Late snow is expected on the hills next week</title>
      <description>Gritters will be out from Monday night. Schools plan to stay open.</description>
      <link>https://example.com/news/snow</link>
      <pubDate>Fri, 13 Mar 2026 07:00:00 GMT</pubDate>
      <media:content url="https://example.com/art/news/snow.svg" medium="image"/>
    </item>
    <item>
      <title>The library will stay open until ten on weekdays</title>
      <description>Longer hours begin in April, with forty new desks on the top floor.</description>
      <link>https://example.com/news/library</link>
      <pubDate>Fri, 13 Mar 2026 06:00:00 GMT</pubDate>
      <media:content url="https://example.com/art/news/library.svg" medium="image"/>
    </item>
    <item>
      <title>Council approves twelve kilometres of cycle lanes</title>
      <description>Work starts along the river in May, and should be done by autumn.</description>
      <link>https://example.com/news/cycling</link>
      <pubDate>Fri, 13 Mar 2026 05:00:00 GMT</pubDate>
      <media:content url="https://example.com/art/news/cycling.svg" medium="image"/>
    </item>
  </channel>
</rss>
