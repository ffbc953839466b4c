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

paths:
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
    patch:
      summary: Sets variables that the layout declares, until the process ends. Null unsets one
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
