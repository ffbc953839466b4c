openapi: 3.0.3
info:
  title: Vitrine control API
  version: "1"
  description: >-
    Served by `vitrine run --listen`. Any route may also answer 413 for a body past its limit, 429
    past a rate limit, and 503 for a fault that may pass. api.md has the limits.
security:
  - token: []

x-errors: &errors
  "401":
    description: The token is missing or wrong.
    content: &error-body
      application/json: { schema: { $ref: "#/components/schemas/Error" } }

x-override: &override
  <<: *errors
  "204": { description: It is in force. }
  "422": { description: The body is wrong for this layout., content: *error-body }

x-deployment: &deployment
  <<: *errors
  "200":
    description: Its first frame has appeared, and it is stored.
    content:
      application/json: { schema: { $ref: "#/components/schemas/Status" } }
  "409": { description: Another is being deployed., content: *error-body }
  "422": { description: It is refused. The sign stays as it was., content: *error-body }

x-change: &change
  <<: *errors
  "204": { description: It is stored and in force. }
  "404": &not-found { description: There is no such thing., content: *error-body }
  "422": &refused { description: It is refused. Nothing has changed., content: *error-body }

x-pairing: &pairing
  <<: *errors
  "204": { description: It is done. }
  "409": &no-pairing { description: The sign runs without `--pair`., content: *error-body }

x-upload: &upload
  required: true
  content:
    application/octet-stream: { schema: { type: string, format: binary } }

x-parameters:
  - &list
    name: list
    in: path
    required: true
    example: main
    schema: { type: string, pattern: "^[A-Za-z0-9_-]{1,64}$" }
  - &item
    name: name
    in: path
    required: true
    description: Any text without a slash, a backslash or a control character, percent-encoded.
    example: offer.png
    schema: { type: string, minLength: 1, maxLength: 255 }
  - &source
    name: name
    in: path
    required: true
    description: The name of a source that is `replaceable`.
    example: menu
    schema: { type: string }

paths:
  /:
    get:
      summary: The management page
      security: []
      responses:
        "200": { description: It holds nothing private., content: { text/html: {} } }

  /page/{file}:
    get:
      summary: The page's style sheet and scripts
      security: []
      parameters:
        - { name: file, in: path, required: true, example: main.js, schema: { type: string } }
      responses:
        "200": { description: The file., content: { text/css: {}, text/javascript: {} } }
        "404": *not-found

  /healthz:
    get:
      summary: Whether a screen is getting the layout's frames
      security: []
      responses:
        "200": { description: It is., content: { text/plain: {} } }
        "503": { description: None is., content: { text/plain: {} } }

  /metrics:
    get:
      summary: Frames, pixels, missed refreshes, idle time and the age of sources, for Prometheus
      responses:
        <<: *errors
        "200": { description: The metrics., content: { text/plain: {} } }

  /v1/status:
    get:
      summary: What is on screen, and what is wrong
      responses:
        <<: *errors
        "200":
          description: The status.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Status" } }

  /v1/screenshot:
    get:
      summary: What a screen shows, upright and at its resolution
      parameters:
        - name: connector
          in: query
          description: "Such as HDMI-A-2. Default: the first screen's."
          schema: { type: string }
        - name: width
          in: query
          description: A wider picture is scaled down to this.
          schema: { type: integer, minimum: 1, maximum: 16384 }
      responses:
        <<: *errors
        "200": { description: The picture., content: { image/png: {} } }

  /v1/layout:
    put:
      summary: Shows a bundle, or a layout that needs no files
      description: A screen with `--trust` takes only bundles, and one without only layouts.
      requestBody:
        required: true
        content:
          application/x-tar: { schema: { type: string, format: binary } }
          application/yaml: { schema: { type: string } }
      responses: *deployment
    delete:
      summary: Returns to the screen's own file
      responses: *deployment

  /v1/variables:
    get:
      summary: The variables that the layout declares, never with what a visitor typed
      responses:
        <<: *errors
        "200":
          description: Each under its name.
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: object
                  required: [value, default]
                  properties: { value: { type: string }, default: { type: string } }
    patch:
      summary: Sets variables that the layout declares. Null unsets one
      parameters:
        - name: keep
          in: query
          description: Stores the change. Without it, the change lasts until the process ends.
          schema: { type: boolean }
      requestBody:
        required: true
        content:
          application/json:
            example: { queue: 42 }
            schema:
              type: object
              additionalProperties:
                nullable: true
                oneOf: [{ type: string }, { type: number }, { type: boolean }]
      responses: *override

  /v1/page:
    put:
      summary: Shows a page for a time, whatever its conditions
      requestBody:
        required: true
        content:
          application/json:
            example: { name: offers, seconds: 600 }
            schema:
              type: object
              required: [name, seconds]
              properties:
                name: { type: string }
                seconds: &seconds { type: number, minimum: 0.001, maximum: 31622400 }
      responses: *override
    delete:
      summary: Ends that
      responses: *override

  /v1/message:
    put:
      summary: Covers every screen with an urgent message for a time, and turns them on
      requestBody:
        required: true
        content:
          application/json:
            example: { text: Please leave by the side door, seconds: 3600 }
            schema:
              type: object
              required: [text, seconds]
              properties:
                text: { type: string, minLength: 1, maxLength: 2000 }
                seconds: *seconds
      responses: *override
    delete:
      summary: Ends that
      responses: *override

  /v1/power:
    put:
      summary: Switches the screens. `auto` follows the layout's schedule
      requestBody:
        required: true
        content:
          application/json:
            example: { power: auto }
            schema:
              type: object
              required: [power]
              properties:
                power: &power { type: string, enum: ["on", "off", auto] }
      responses: *override

  /v1/playlists:
    get:
      summary: The lists that are stored or that the layout plays, the room, and the sign's time
      responses:
        <<: *errors
        "200":
          description: Sizes are in bytes.
          content:
            application/json:
              schema:
                type: object
                required: [playlists, room, largest_upload, local_time, timezone, clock_is_set]
                properties:
                  playlists:
                    type: array
                    items:
                      type: object
                      properties: { name: { type: string }, in_layout: { type: boolean } }
                  room: { type: integer }
                  largest_upload: { type: integer }
                  local_time: { type: string, example: "2026-03-14T09:41:07" }
                  timezone: { type: string }
                  clock_is_set: { type: boolean, description: No schedule holds until it is. }

  /v1/playlists/{list}/items/{name}:
    put:
      summary: Appends a picture, a video or a PDF, or replaces the file of the item of that name
      parameters: [*list, *item]
      requestBody: *upload
      responses:
        <<: *change
        "201": { description: It is a new item. }
        "415": &form { description: The body is a form and not the file., content: *error-body }
        "507": &no-room { description: The disk has no room for it., content: *error-body }
    patch:
      summary: Sets an item's place, duration and schedule. What is left out stays as it is
      parameters: [*list, *item]
      requestBody:
        required: true
        content:
          application/json:
            example: { position: 1, duration: 15, when: { days: mon-fri, time: "11:00-14:00" } }
            schema:
              type: object
              additionalProperties: false
              properties:
                position: { type: integer, minimum: 1 }
                duration:
                  description: Seconds, or text such as 1m30s. Null gives the default.
                  nullable: true
                  oneOf: [{ type: number }, { type: string }]
                when: &when
                  description: A layout's `when`, without `if`. Null means always.
                  nullable: true
                  oneOf: [{ type: object }, { type: array, items: { type: object } }]
      responses: *change
    delete:
      summary: Removes an item and its file
      parameters: [*list, *item]
      responses: *change

  /v1/playlists/{list}:
    get:
      summary: A list's items, in their order. A list that was never filled is empty
      parameters: [*list]
      responses:
        <<: *errors
        "200":
          description: The list.
          content:
            application/json:
              schema:
                type: object
                required: [name, items]
                properties:
                  name: { type: string }
                  items: { type: array, items: { $ref: "#/components/schemas/Item" } }

  /v1/playlists/{list}/thumbnails/{name}:
    get:
      summary: A picture of an item, 240 pixels on its longer side
      parameters: [*list, *item]
      responses:
        <<: *errors
        "200": { description: The picture., content: { image/png: {} } }
        "404": *not-found

  /v1/files:
    get:
      summary: The data files that the layout offers for replacement
      responses:
        <<: *errors
        "200":
          description: Each file, under the name of the first source that offers it.
          content:
            application/json:
              schema:
                type: object
                required: [files, largest_upload]
                properties:
                  largest_upload: { type: integer }
                  files:
                    type: array
                    items:
                      type: object
                      properties:
                        name: { type: string }
                        file: { type: string }
                        rows: { type: integer }
                        replaced: { type: boolean }

  /v1/files/{name}:
    get:
      summary: The file that the source now reads
      parameters: [*source]
      responses:
        <<: *errors
        "200": { description: The file., content: { application/octet-stream: {} } }
        "404": *not-found
    put:
      summary: Stores a file that the source reads in the place of the layout's
      parameters: [*source]
      requestBody: *upload
      responses:
        <<: *errors
        "200":
          description: It is stored.
          content:
            application/json:
              schema:
                type: object
                properties: { warnings: { type: array, items: { type: string } } }
        "404": *not-found
        "415": *form
        "422": *refused
        "507": *no-room
    delete:
      summary: Returns to the layout's own file
      parameters: [*source]
      responses: *change

  /v1/pairing:
    get:
      summary: Whether the sign pairs browsers, and whether it shows a code now
      security: []
      responses:
        "200":
          description: It never holds the code.
          content:
            application/json:
              schema:
                type: object
                required: [enabled, open]
                properties: { enabled: { type: boolean }, open: { type: boolean } }
    put:
      summary: Shows a code for ten minutes
      responses: *pairing
    delete:
      summary: Ends that code
      responses: *pairing

  /v1/browsers:
    post:
      summary: Exchanges the code on the screen for a token
      security: []
      requestBody:
        required: true
        content:
          application/json:
            example: { code: "1234 5678", name: Till }
            schema:
              type: object
              required: [code]
              properties: { code: { type: string }, name: { type: string, maxLength: 100 } }
      responses:
        "201":
          description: The token, which the sign does not keep. It is also set as a cookie.
          content: &token-body
            application/json:
              schema:
                type: object
                required: [id, token]
                properties: { id: { type: string }, token: { type: string } }
        "403":
          description: The code is wrong, none is shown, or another site's page has asked.
          content: *error-body
        "409": *no-pairing
        "422": *refused
        "429": { description: Too many wrong codes were tried., content: *error-body }
    get:
      summary: The browsers that are paired
      responses:
        <<: *errors
        "200":
          description: "`current` marks the one that asks."
          content:
            application/json:
              schema:
                type: object
                required: [browsers]
                properties:
                  browsers:
                    type: array
                    items:
                      type: object
                      properties:
                        id: { type: string }
                        name: { type: string }
                        paired: { type: string, format: date-time }
                        current: { type: boolean }
        "409": *no-pairing

  /v1/browsers/resume:
    post:
      summary: Gives the management page the token in its cookie, and renews that
      description: No other route reads the cookie.
      security: []
      responses:
        "200": { description: The browser is still paired., content: *token-body }
        "204": { description: It is not. }
        "403": { description: Another site's page has asked., content: *error-body }
        "409": *no-pairing

  /v1/browsers/{id}:
    delete:
      summary: Revokes a browser's token
      parameters:
        - { name: id, in: path, required: true, example: 3f2a9c1b7d04, schema: { type: string } }
      responses:
        <<: *pairing
        "404": *not-found

components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  schemas:
    Error:
      type: object
      required: [error]
      properties:
        error: { type: string }
        problems:
          description: Each mistake of a layout, as FILE:LINE:COLUMN and what is wrong.
          type: array
          items: { type: string }
    Item:
      type: object
      required: [name, position, duration, when, scheduled_now, kind, pages, length, bytes]
      properties:
        name: { type: string }
        position: { type: integer }
        duration: { type: number, nullable: true, description: "In seconds, for each page." }
        when: *when
        scheduled_now: { type: boolean }
        kind: { type: string, enum: [picture, pdf, video] }
        pages: { type: integer }
        length: { type: number, nullable: true, description: A video's length in seconds. }
        bytes: { type: integer }
        revision: { type: string, description: It changes when the file is replaced. }
    Status:
      description: The members from `sources` on are only in the answer of /v1/status.
      type: object
      required: [showing, problem, renderer, screens, bundle, deployment]
      properties:
        showing: { type: string }
        problem: &text-or-null { type: string, nullable: true }
        problems:
          description: Every current fault, the most serious first. `problem` joins the first three.
          type: array
          items: { type: string }
        renderer: { type: string }
        screens:
          type: array
          items:
            type: object
            properties:
              connector: { type: string }
              mode: { type: string }
              "on": { type: boolean }
              brightness:
                description: Present if the layout sets this screen's brightness.
                type: object
                properties:
                  level: { type: number }
                  method: { type: string, enum: [backlight, gamma, painting] }
        tvs:
          description: Present if any screen uses HDMI-CEC. It also lists TVs that look unplugged.
          type: array
          items:
            type: object
            properties:
              connector: *text-or-null
              adapter: *text-or-null
              power: { type: string, enum: [unknown, "on", standby, waking, going to standby] }
              on_our_input: { type: boolean }
              problem: *text-or-null
        bundle:
          type: object
          nullable: true
          properties: { id: { type: string }, serial: { type: integer } }
        deployment:
          description: The last one that was begun.
          type: object
          nullable: true
          properties:
            id: { type: string }
            state: { type: string, enum: [downloading, checking, trying, done, waiting, refused] }
            percent: { type: integer }
            error: *text-or-null
        sources:
          type: object
          additionalProperties:
            type: object
            properties:
              rows: { type: integer }
              updated: *text-or-null
              failing: { type: boolean }
        variables:
          description: Those that were set from afar, never what a visitor typed.
          type: object
          additionalProperties: { type: string }
        page: *text-or-null
        message: *text-or-null
        power: *power
        counts: { type: object, additionalProperties: { type: integer } }
