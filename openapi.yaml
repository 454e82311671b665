openapi: 3.1.0
info:
  title: ganc
  description: |-
    Upload a graph once, then get its partition into any number of clusters.

    Errors are `application/problem+json` with a stable `code`. An unknown or repeated parameter is an error. Every answer has an `X-Request-Id`.

    A file is recognised by its content. So a body that is described as `application/octet-stream` may also have its own type, such as `text/csv`, and may be JSON of other shapes than those described.
  license:
    name: MIT OR Apache-2.0
    identifier: MIT OR Apache-2.0
  version: '1'
paths:
  /v1/graphs:
    get:
      tags:
      - graphs
      summary: List the graphs of the key's space
      operationId: list_graphs
      parameters:
      - name: name
        in: query
        description: List only the graphs that have exactly this name.
        required: false
        schema:
          type: string
          maxLength: 255
      - name: limit
        in: query
        description: The most graphs to list.
        required: false
        schema:
          type: integer
          format: int32
          default: 100
          maximum: 1000
          minimum: 1
      - name: after
        in: query
        description: The `next` of the page before.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: A page of graphs.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Catalogue'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '406':
          $ref: '#/components/responses/Problem406'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
    post:
      tags:
      - graphs
      summary: Upload a graph
      description: |-
        The body is the file, raw or as the form field `file`, and may be compressed. Its format is
        recognised from its content. It is read during the request, so a bad file is refused at once and
        nothing is stored. After a 2xx the graph is durable.

        The attributes of its nodes are kept, and so are those in a table of nodes beside it: in its archive, or as the
        form field `nodes`. They are no part of the id, so a graph that is stored already gets them in place of its own,
        unless its last upload had the same.

        With `kind=points` or `kind=distances`, the graph joins each node to its nearest neighbours. The search
        for those of points is part of the build.
      operationId: upload_graph
      parameters:
      - name: name
        in: query
        description: |-
          The name that the catalogue shows. By default it is a form's file name, or for a cluster its parent's name and
          its id, or after changes the previous name. The same graph under the same name is the same resource.
        required: false
        schema:
          type: string
          maxLength: 255
        example: karate
      - name: alias
        in: query
        description: This alias moves to the graph in the moment when that is `ready`, unless a later request has moved it by then.
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      - name: ttl
        in: query
        description: |-
          The seconds after which the graph is deleted, but never while an alias points to it. If it is stored already
          they count anew, and without `ttl` it then stays for good.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 3155760000
          minimum: 1
      - name: default_objective
        in: query
        description: |-
          The objective of the requests that name none: `ncut` (the default), or `modularity` for communities.
          Its hierarchy makes the graph `ready`, and the other is built when it is first needed. The same file
          with another default is another graph.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: objective
        in: query
        description: |-
          This objective's hierarchy is built too before the graph is `ready`, and not only when it is first
          needed. A graph that is ready already stays so, but `wait` waits for the build.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: dry_run
        in: query
        description: |-
          Whether the answer only tells how the file was read. Nothing is then stored, built or waited for, and a
          key that may only read will do.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: kind
        in: query
        description: |-
          What the file holds: `edges` (the default), `points` with one in each row, or `distances` as a
          matrix or a list.
        required: false
        schema:
          $ref: '#/components/schemas/FileKind'
      - name: format
        in: query
        description: The file's format, such as `csv`, `edgelist`, `parquet`, `graphml` or `mtx`.
        required: false
        schema:
          $ref: '#/components/schemas/InputFormat'
      - name: source
        in: query
        description: The column (a name, or a position from 1) or JSON key of each edge's first node.
        required: false
        schema:
          type: string
      - name: target
        in: query
        description: The column or JSON key of each edge's second node.
        required: false
        schema:
          type: string
      - name: weight
        in: query
        description: The column or edge attribute that holds the weights or distances, or `none` to ignore them.
        required: false
        schema:
          type: string
      - name: two_mode
        in: query
        description: |-
          Whether sources and targets, or rows and columns, are two kinds of node, so that user 7 is
          not item 7: `true` or `false`.
        required: false
        schema:
          type: boolean
      - name: duplicates
        in: query
        description: Whether repeated pairs and opposite arcs take their `sum` (the default) or their `max`.
        required: false
        schema:
          $ref: '#/components/schemas/Duplicates'
      - name: bad_edges
        in: query
        description: |-
          For an unreadable row or a negative, NaN or infinite weight: `reject` the file (the
          default), or `skip` the edge or point and count it in a warning.
        required: false
        schema:
          $ref: '#/components/schemas/BadEdges'
      - name: header
        in: query
        description: 'Whether a table''s first row holds column names: `true` or `false`.'
        required: false
        schema:
          type: boolean
      - name: delimiter
        in: query
        description: 'What separates a table''s fields: `comma`, `semicolon`, `tab`, `bar`, `space` or `colons`.'
        required: false
        schema:
          $ref: '#/components/schemas/Delimiter'
      - name: decimal
        in: query
        description: 'The decimal mark: `point` or `comma`.'
        required: false
        schema:
          $ref: '#/components/schemas/Decimal'
      - name: encoding
        in: query
        description: The text encoding, such as `utf-8`, `windows-1250` or `shift_jis`.
        required: false
        schema:
          type: string
      - name: sheet
        in: query
        description: The sheet of a workbook that holds the graph.
        required: false
        schema:
          type: string
      - name: member
        in: query
        description: The file, or the folder of parts, in an archive that holds the graph.
        required: false
        schema:
          type: string
      - name: keep_attributes
        in: query
        description: 'Whether the nodes'' attributes in the file are kept: `true` (the default) or `false`.'
        required: false
        schema:
          type: boolean
      - name: types
        in: query
        description: |-
          The types of some attributes, as in `floor:category,age:number,title:text`. The others are told by their
          names and values.
        required: false
        schema:
          type: string
      - name: neighbors
        in: query
        description: |-
          How many nearest neighbours each point chooses, also among distances. The default is 15, or all
          others if there are fewer.
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
      - name: metric
        in: query
        description: 'The distance between points: `euclidean` (the default) or `cosine`.'
        required: false
        schema:
          $ref: '#/components/schemas/Metric'
      - name: standardize
        in: query
        description: |-
          Whether each coordinate is first given a mean of 0 and a variance of 1: `true` or `false` (the
          default).
        required: false
        schema:
          type: boolean
      - name: id
        in: query
        description: |-
          The column (a name, or a position from 1) of the points' ids, or `none` to number the rows from 0.
          The default is one called `id`, an index or the first of text.
        required: false
        schema:
          type: string
      - name: columns
        in: query
        description: |-
          The columns of the coordinates, with commas between: names, positions or ranges such as `2-5`. After
          a `-` a column is left out instead. The default is a column of lists, or else all of numbers.
        required: false
        schema:
          type: string
      - name: transpose
        in: query
        description: |-
          Whether each column is a point, and each row a coordinate, as with samples under genes: `true` or
          `false` (the default).
        required: false
        schema:
          type: boolean
      requestBody:
        description: An edge list, a table, or a file in any format that is read.
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/EdgeList'
              - $ref: '#/components/schemas/LinkList'
              - $ref: '#/components/schemas/PointList'
            example:
              edges:
              - - a
                - b
                - 2.5
              - - b
                - b
              nodes:
              - a
              - b
              - alone
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: |
              source,target
              a,b
              b,c
              c,a
              c,d
              d,e
              e,f
              f,d
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadForm'
        required: true
      responses:
        '200':
          description: It was stored before, and a failed build is queued again. Or it is a dry run.
          headers:
            Location:
              schema:
                type: string
              description: The graph's path.
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Graph'
                - $ref: '#/components/schemas/DryRun'
                description: An answer that has stored nothing new.
        '201':
          description: It is stored, and became ready within `wait`.
          headers:
            Location:
              schema:
                type: string
              description: The graph's path.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Graph'
        '202':
          description: It is stored. `status` tells how its build is doing.
          headers:
            Location:
              schema:
                type: string
              description: The graph's path.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Graph'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '408':
          $ref: '#/components/responses/Problem408'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}:
    get:
      tags:
      - graphs
      summary: Get a graph's figures and status
      operationId: get_graph
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      responses:
        '200':
          description: The graph, built or not.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Graph'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
    delete:
      tags:
      - graphs
      summary: Delete a graph
      description: Stops its build, and frees its storage and caches. It is refused while an alias points to the graph.
      operationId: delete_graph
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      responses:
        '204':
          description: It is gone.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/graphs/{id}/changes:
    post:
      tags:
      - graphs
      summary: Store a graph with changes
      description: |-
        The body is any file that an upload takes, whose edges or points are added, or a JSON document of what to
        `add` and `remove`. Removals come first, and one of what is not there is refused. The new graph has the
        clusters that an upload of the whole changed file would have, and names the old one, which stays, as
        `previous`. The old one need not be ready. The nodes keep their attributes, and get any that the changes
        have.

        Unless they are given, `name`, `default_objective`, `kind`, `duplicates`, `two_mode`, `weight=none`,
        `neighbors`, `metric` and `standardize` are those of the old graph, and so are the columns of a table that
        is laid out like its file.
      operationId: change_graph
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: name
        in: query
        description: |-
          The name that the catalogue shows. By default it is a form's file name, or for a cluster its parent's name and
          its id, or after changes the previous name. The same graph under the same name is the same resource.
        required: false
        schema:
          type: string
          maxLength: 255
        example: karate
      - name: alias
        in: query
        description: This alias moves to the graph in the moment when that is `ready`, unless a later request has moved it by then.
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      - name: ttl
        in: query
        description: |-
          The seconds after which the graph is deleted, but never while an alias points to it. If it is stored already
          they count anew, and without `ttl` it then stays for good.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 3155760000
          minimum: 1
      - name: default_objective
        in: query
        description: |-
          The objective of the requests that name none: `ncut` (the default), or `modularity` for communities.
          Its hierarchy makes the graph `ready`, and the other is built when it is first needed. The same file
          with another default is another graph.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: objective
        in: query
        description: |-
          This objective's hierarchy is built too before the graph is `ready`, and not only when it is first
          needed. A graph that is ready already stays so, but `wait` waits for the build.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: dry_run
        in: query
        description: |-
          Whether the answer only tells how the file was read. Nothing is then stored, built or waited for, and a
          key that may only read will do.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: kind
        in: query
        description: |-
          What the file holds: `edges` (the default), `points` with one in each row, or `distances` as a
          matrix or a list.
        required: false
        schema:
          $ref: '#/components/schemas/FileKind'
      - name: format
        in: query
        description: The file's format, such as `csv`, `edgelist`, `parquet`, `graphml` or `mtx`.
        required: false
        schema:
          $ref: '#/components/schemas/InputFormat'
      - name: source
        in: query
        description: The column (a name, or a position from 1) or JSON key of each edge's first node.
        required: false
        schema:
          type: string
      - name: target
        in: query
        description: The column or JSON key of each edge's second node.
        required: false
        schema:
          type: string
      - name: weight
        in: query
        description: The column or edge attribute that holds the weights or distances, or `none` to ignore them.
        required: false
        schema:
          type: string
      - name: two_mode
        in: query
        description: |-
          Whether sources and targets, or rows and columns, are two kinds of node, so that user 7 is
          not item 7: `true` or `false`.
        required: false
        schema:
          type: boolean
      - name: duplicates
        in: query
        description: Whether repeated pairs and opposite arcs take their `sum` (the default) or their `max`.
        required: false
        schema:
          $ref: '#/components/schemas/Duplicates'
      - name: bad_edges
        in: query
        description: |-
          For an unreadable row or a negative, NaN or infinite weight: `reject` the file (the
          default), or `skip` the edge or point and count it in a warning.
        required: false
        schema:
          $ref: '#/components/schemas/BadEdges'
      - name: header
        in: query
        description: 'Whether a table''s first row holds column names: `true` or `false`.'
        required: false
        schema:
          type: boolean
      - name: delimiter
        in: query
        description: 'What separates a table''s fields: `comma`, `semicolon`, `tab`, `bar`, `space` or `colons`.'
        required: false
        schema:
          $ref: '#/components/schemas/Delimiter'
      - name: decimal
        in: query
        description: 'The decimal mark: `point` or `comma`.'
        required: false
        schema:
          $ref: '#/components/schemas/Decimal'
      - name: encoding
        in: query
        description: The text encoding, such as `utf-8`, `windows-1250` or `shift_jis`.
        required: false
        schema:
          type: string
      - name: sheet
        in: query
        description: The sheet of a workbook that holds the graph.
        required: false
        schema:
          type: string
      - name: member
        in: query
        description: The file, or the folder of parts, in an archive that holds the graph.
        required: false
        schema:
          type: string
      - name: keep_attributes
        in: query
        description: 'Whether the nodes'' attributes in the file are kept: `true` (the default) or `false`.'
        required: false
        schema:
          type: boolean
      - name: types
        in: query
        description: |-
          The types of some attributes, as in `floor:category,age:number,title:text`. The others are told by their
          names and values.
        required: false
        schema:
          type: string
      - name: neighbors
        in: query
        description: |-
          How many nearest neighbours each point chooses, also among distances. The default is 15, or all
          others if there are fewer.
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
      - name: metric
        in: query
        description: 'The distance between points: `euclidean` (the default) or `cosine`.'
        required: false
        schema:
          $ref: '#/components/schemas/Metric'
      - name: standardize
        in: query
        description: |-
          Whether each coordinate is first given a mean of 0 and a variance of 1: `true` or `false` (the
          default).
        required: false
        schema:
          type: boolean
      - name: id
        in: query
        description: |-
          The column (a name, or a position from 1) of the points' ids, or `none` to number the rows from 0.
          The default is one called `id`, an index or the first of text.
        required: false
        schema:
          type: string
      - name: columns
        in: query
        description: |-
          The columns of the coordinates, with commas between: names, positions or ranges such as `2-5`. After
          a `-` a column is left out instead. The default is a column of lists, or else all of numbers.
        required: false
        schema:
          type: string
      - name: transpose
        in: query
        description: |-
          Whether each column is a point, and each row a coordinate, as with samples under genes: `true` or
          `false` (the default).
        required: false
        schema:
          type: boolean
      requestBody:
        description: A document of changes, or a file in any format that is read.
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/Changes'
              - $ref: '#/components/schemas/EdgeList'
              - $ref: '#/components/schemas/LinkList'
              - $ref: '#/components/schemas/PointList'
            examples:
              edges:
                value:
                  add:
                    edges:
                    - - a
                      - z
                      - 2
                    nodes:
                    - z
                  remove:
                    edges:
                    - - a
                      - c
                    nodes:
                    - b
              one node or point:
                value:
                  remove:
                    nodes:
                    - d
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: |
              source,target
              f,g
              g,d
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadForm'
        required: true
      responses:
        '200':
          description: The same changes were stored before, and a failed build is queued again. Or it is a dry run.
          headers:
            Location:
              schema:
                type: string
              description: The new graph's path.
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Graph'
                - $ref: '#/components/schemas/DryRun'
                description: An answer that has stored nothing new.
        '201':
          description: It is stored, and became ready within `wait`.
          headers:
            Location:
              schema:
                type: string
              description: The new graph's path.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Graph'
        '202':
          description: It is stored. `status` tells how its build is doing.
          headers:
            Location:
              schema:
                type: string
              description: The new graph's path.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Graph'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '408':
          $ref: '#/components/responses/Problem408'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/attributes:
    get:
      tags:
      - graphs
      summary: Get the names and types of the nodes' attributes
      description: Their values come with partitions, members and nodes, by `include=attributes`.
      operationId: get_attributes
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      responses:
        '200':
          description: The attributes, of which there may be none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Attributes'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
    put:
      tags:
      - graphs
      summary: Replace the nodes' attributes
      description: |-
        The body is any table with one row a node: text, a workbook, Parquet, JSON or GraphML. It may have 256 columns,
        and fewer beyond a million nodes. Its rows are matched with the nodes as labels are, and those that match none are
        counted. A bad table is refused, and the old attributes stay. The graph keeps its id, and need not be ready.
      operationId: replace_attributes
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: id
        in: query
        description: The column (a name, or a position from 1) of the nodes.
        required: false
        schema:
          type: string
      - name: match
        in: query
        description: |-
          Whether nodes are matched by `id` or by `name`. Without it they are matched by id, and a file
          whose names belong to other ids is refused.
        required: false
        schema:
          $ref: '#/components/schemas/Match'
      - name: columns
        in: query
        description: |-
          The columns to keep, with commas between: names, positions or ranges such as `2-5`. After a `-` a column
          is left out instead. The default is all but that of the nodes.
        required: false
        schema:
          type: string
      - name: types
        in: query
        description: |-
          The types of some columns, as in `floor:category,age:number,title:text`. The others are told by their
          names and values.
        required: false
        schema:
          type: string
      - name: header
        in: query
        description: 'Whether the first row holds column names: `true` or `false`.'
        required: false
        schema:
          type: boolean
      - name: delimiter
        in: query
        description: 'What separates the fields: `comma`, `semicolon`, `tab`, `bar`, `space` or `colons`.'
        required: false
        schema:
          $ref: '#/components/schemas/Delimiter'
      - name: decimal
        in: query
        description: 'The decimal mark: `point` or `comma`.'
        required: false
        schema:
          $ref: '#/components/schemas/Decimal'
      - name: encoding
        in: query
        description: The text encoding, such as `utf-8` or `windows-1250`.
        required: false
        schema:
          type: string
      - name: sheet
        in: query
        description: The sheet of a workbook that holds the table.
        required: false
        schema:
          type: string
      - name: member
        in: query
        description: The file in an archive that holds the table.
        required: false
        schema:
          type: string
      requestBody:
        description: Nodes and their attributes. It may be compressed.
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NodeList'
            example:
              nodes:
              - id: a
                team: red
              - age: 52
                id: d
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: |
              id,team,age
              a,red,31
              b,red,45
              c,red,28
              d,blue,52
              e,blue,
              f,blue,60
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Form'
        required: true
      responses:
        '200':
          description: They are durable.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Attributes'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '408':
          $ref: '#/components/responses/Problem408'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
    delete:
      tags:
      - graphs
      summary: Remove the nodes' attributes
      operationId: remove_attributes
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      responses:
        '204':
          description: The graph has none now.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/graphs/{id}/events:
    get:
      tags:
      - graphs
      summary: Follow a graph's build
      description: |-
        Each event's data is the graph resource: first as it is, then after each change of status or
        progress. The stream ends after `ready` or `failed`. If the graph is deleted meanwhile, the last
        event is named `problem` and holds one.

        The last event has the id `end`. An `EventSource` sends that back when it reconnects, and gets 204,
        which stops it. Any other connection begins anew with the graph as it is.
      operationId: follow_graph
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: objective
        in: query
        description: |-
          This objective's hierarchy is built if need be, and the stream goes on until its
          entry in `hierarchies` is `ready` or `failed` too.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: Last-Event-ID
        in: header
        description: The id of the last event that had one.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: Server-sent events.
          content:
            text/event-stream:
              example: |+
                data: {"id":"5c1f…","status":"building","progress":0.4,…}

        '204':
          description: '`Last-Event-ID` is `end`, so the client has had the last event.'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/graphs/{id}/partitions/{k}:
    get:
      tags:
      - results
      summary: Get a partition
      operationId: get_partition
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: k
        in: path
        description: The number of clusters, from 1 to the number of nodes, or `auto`.
        required: true
        schema:
          type:
          - integer
          - string
          minimum: 1
          pattern: ^(auto|[1-9][0-9]{0,8})$
        example: '2'
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: include
        in: query
        description: |-
          Any of `clusters,nodes,labels,names,links,merges,strength,attributes,profile`. The default is `clusters,nodes,labels` for one k
          and `clusters` for several. The other formats have the nodes, their labels, and by default any names.
          `strength` tells how firmly each node is in its cluster, and gives `clusters` their most central nodes.
          `attributes` are those of each node, and `profile` tells what sets each cluster apart.
          From given labels, `moves` lists every node that has moved or had no label, and CSV and Parquet then have
          only those.
        required: false
        schema:
          type: string
          pattern: ^((clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile)(,(clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile))*)?$
      - name: top
        in: query
        description: |-
          List only this many clusters, those with the most nodes, and the links among them. The
          others are summed up in `rest`, and are null in `flows`.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: traits
        in: query
        description: The most traits that a `profile` lists for each cluster. The default is 10.
        required: false
        schema:
          type: integer
          maximum: 100
          minimum: 1
      - name: format
        in: query
        description: |-
          `json`, `csv` or `parquet` with one row a node and one column a k, or `graphml` with the edges too.
          `Accept` chooses among them by default.
        required: false
        schema:
          $ref: '#/components/schemas/CutsFormat'
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The partition.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Partition'
            text/csv:
              schema:
                $ref: '#/components/schemas/TextExport'
              example: |
                node,k2
                a,0
                b,0
                c,0
                d,1
                e,1
                f,1
            application/vnd.apache.parquet:
              schema:
                $ref: '#/components/schemas/BinaryExport'
            application/graphml+xml:
              schema:
                $ref: '#/components/schemas/TextExport'
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/partitions:
    get:
      tags:
      - results
      summary: Get several partitions, and the flows between them
      operationId: get_partitions
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: k
        in: query
        description: Up to 64 values of k, with commas between them. Any may be `auto`.
        required: true
        schema:
          type: string
          description: Values of k, with commas between them.
          pattern: ^(auto|[1-9][0-9]{0,8})(,(auto|[1-9][0-9]{0,8})){0,63}$
        example: 2,4
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: include
        in: query
        description: |-
          Any of `clusters,nodes,labels,names,links,merges,strength,attributes,profile`. The default is `clusters,nodes,labels` for one k
          and `clusters` for several. The other formats have the nodes, their labels, and by default any names.
          `strength` tells how firmly each node is in its cluster, and gives `clusters` their most central nodes.
          `attributes` are those of each node, and `profile` tells what sets each cluster apart.
          From given labels, `moves` lists every node that has moved or had no label, and CSV and Parquet then have
          only those.
        required: false
        schema:
          type: string
          pattern: ^((clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile)(,(clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile))*)?$
      - name: top
        in: query
        description: |-
          List only this many clusters, those with the most nodes, and the links among them. The
          others are summed up in `rest`, and are null in `flows`.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: traits
        in: query
        description: The most traits that a `profile` lists for each cluster. The default is 10.
        required: false
        schema:
          type: integer
          maximum: 100
          minimum: 1
      - name: format
        in: query
        description: |-
          `json`, `csv` or `parquet` with one row a node and one column a k, or `graphml` with the edges too.
          `Accept` chooses among them by default.
        required: false
        schema:
          $ref: '#/components/schemas/CutsFormat'
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The partitions.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Partitions'
            text/csv:
              schema:
                $ref: '#/components/schemas/TextExport'
              example: |
                node,k1,k2
                a,0,0
                b,0,0
                c,0,0
                d,0,1
                e,0,1
                f,0,1
            application/vnd.apache.parquet:
              schema:
                $ref: '#/components/schemas/BinaryExport'
            application/graphml+xml:
              schema:
                $ref: '#/components/schemas/TextExport'
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
    post:
      tags:
      - results
      summary: Refine, score or update given labels
      description: |-
        The body is a partition in any format that this service gives, of this or any other graph, or any
        table of nodes and labels. With `refine=none` it is only scored. Labels from 0 to k-1 stay their
        clusters' ids, and nodes without a label join their neighbours. After an `update`, CSV, Parquet and
        GraphML hold the labels in place of the ids. Nothing is stored, so a read key will do.
      operationId: refine_labels
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: update
        in: query
        description: |-
          Whether the given clusters are carried forward with as few changes as can be: `true` or `false` (the
          default). They then keep their labels, and groups that have appeared become new clusters.
        required: false
        schema:
          type: boolean
      - name: include
        in: query
        description: |-
          Any of `clusters,nodes,labels,names,links,merges,strength,attributes,profile`. The default is `clusters,nodes,labels` for one k
          and `clusters` for several. The other formats have the nodes, their labels, and by default any names.
          `strength` tells how firmly each node is in its cluster, and gives `clusters` their most central nodes.
          `attributes` are those of each node, and `profile` tells what sets each cluster apart.
          From given labels, `moves` lists every node that has moved or had no label, and CSV and Parquet then have
          only those.
        required: false
        schema:
          type: string
          pattern: ^((clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile)(,(clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile))*)?$
      - name: top
        in: query
        description: |-
          List only this many clusters, those with the most nodes, and the links among them. The
          others are summed up in `rest`, and are null in `flows`.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: traits
        in: query
        description: The most traits that a `profile` lists for each cluster. The default is 10.
        required: false
        schema:
          type: integer
          maximum: 100
          minimum: 1
      - name: format
        in: query
        description: |-
          `json`, `csv` or `parquet` with one row a node and one column a k, or `graphml` with the edges too.
          `Accept` chooses among them by default.
        required: false
        schema:
          $ref: '#/components/schemas/CutsFormat'
      - name: id
        in: query
        description: The column (a name, or a position from 1) of the nodes.
        required: false
        schema:
          type: string
      - name: label
        in: query
        description: The column of the labels, or one of several partitions, as in `k8` or `level1`.
        required: false
        schema:
          type: string
      - name: match
        in: query
        description: |-
          Whether nodes are matched by `id` or by `name`. Without it they are matched by id, and a file
          whose names belong to other ids is refused.
        required: false
        schema:
          $ref: '#/components/schemas/Match'
      - name: header
        in: query
        description: 'Whether the first row holds column names: `true` or `false`.'
        required: false
        schema:
          type: boolean
      - name: delimiter
        in: query
        description: 'What separates the fields: `comma`, `semicolon`, `tab`, `bar`, `space` or `colons`.'
        required: false
        schema:
          $ref: '#/components/schemas/Delimiter'
      - name: encoding
        in: query
        description: The text encoding, such as `utf-8` or `windows-1250`.
        required: false
        schema:
          type: string
      - name: sheet
        in: query
        description: The sheet of a workbook that holds the labels.
        required: false
        schema:
          type: string
      - name: member
        in: query
        description: The file in an archive that holds the labels.
        required: false
        schema:
          type: string
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      requestBody:
        description: Nodes and their labels. It may be compressed.
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/LabelList'
              - $ref: '#/components/schemas/LabelMap'
              - $ref: '#/components/schemas/Partition'
              - $ref: '#/components/schemas/Partitions'
            example:
              labels:
              - 0
              - 0
              - 1
              nodes:
              - a
              - b
              - d
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: |
              node,k2
              a,0
              b,0
              d,1
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Form'
        required: true
      responses:
        '200':
          description: The partition.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Partition'
            text/csv:
              schema:
                $ref: '#/components/schemas/TextExport'
              example: |
                node,k2
                a,0
                b,0
                c,0
                d,1
                e,1
                f,1
            application/vnd.apache.parquet:
              schema:
                $ref: '#/components/schemas/BinaryExport'
            application/graphml+xml:
              schema:
                $ref: '#/components/schemas/TextExport'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '408':
          $ref: '#/components/responses/Problem408'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/partitions/{k}/profile:
    get:
      tags:
      - results
      summary: Get what sets each cluster apart
      description: |-
        It goes by the nodes' attributes and names. For several k, levels or given labels, ask their routes for
        `include=profile`.
      operationId: get_profile
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: k
        in: path
        description: The number of clusters, from 1 to the number of nodes, or `auto`.
        required: true
        schema:
          type:
          - integer
          - string
          minimum: 1
          pattern: ^(auto|[1-9][0-9]{0,8})$
        example: '2'
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: top
        in: query
        description: List only this many clusters, those with the most nodes.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: traits
        in: query
        description: The most traits to list for each cluster.
        required: false
        schema:
          type: integer
          default: 10
          maximum: 100
          minimum: 1
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The profile.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Profile'
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/partitions/{k}/assign:
    post:
      tags:
      - results
      summary: Assign new points to clusters
      description: |-
        The body is up to 100,000 points, in any format that an upload of points takes. Each joins the cluster that
        has most of the weight of its nearest neighbours, and one that equals a stored point gets the same as that.
        With `outliers=true`, a point that is far from all gets null. Nothing is stored, so a read key will do.
      operationId: assign_points
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: k
        in: path
        description: The number of clusters, from 1 to the number of nodes, or `auto`.
        required: true
        schema:
          type:
          - integer
          - string
          minimum: 1
          pattern: ^(auto|[1-9][0-9]{0,8})$
        example: '2'
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: format
        in: query
        description: '`json`, or `csv` or `parquet` with one row a point. `Accept` chooses among them by default.'
        required: false
        schema:
          $ref: '#/components/schemas/CutsFormat'
      - name: id
        in: query
        description: The column of the new points' ids, or `none` to number their rows from 0.
        required: false
        schema:
          type: string
      - name: columns
        in: query
        description: The columns of their coordinates, as on an upload. Columns with names are matched to the graph's by those.
        required: false
        schema:
          type: string
      - name: transpose
        in: query
        description: |-
          Whether each column is a point. By default it is if that was so in the graph's file, and this one
          has the same format.
        required: false
        schema:
          type: boolean
      - name: bad_edges
        in: query
        description: 'For a point that cannot be read: `reject` the file (the default), or `skip` the point.'
        required: false
        schema:
          $ref: '#/components/schemas/BadEdges'
      - name: header
        in: query
        description: Whether a table's first row holds column names.
        required: false
        schema:
          type: boolean
      - name: delimiter
        in: query
        description: What separates a table's fields.
        required: false
        schema:
          $ref: '#/components/schemas/Delimiter'
      - name: decimal
        in: query
        description: The decimal mark.
        required: false
        schema:
          $ref: '#/components/schemas/Decimal'
      - name: encoding
        in: query
        description: The text encoding.
        required: false
        schema:
          type: string
      - name: sheet
        in: query
        description: The sheet of a workbook that holds the points.
        required: false
        schema:
          type: string
      - name: member
        in: query
        description: The file in an archive that holds the points.
        required: false
        schema:
          type: string
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      requestBody:
        description: Points with the coordinates of the graph's. It may be compressed.
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PointList'
            example:
              ids:
              - new
              points:
              - - 0.1
                - 0.2
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: |
              x,y
              0.1,0.2
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Form'
        required: true
      responses:
        '200':
          description: The new points' clusters.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Assignments'
            text/csv:
              schema:
                $ref: '#/components/schemas/TextExport'
              example: |
                node,k2,strength
                new,0,0.93
            application/vnd.apache.parquet:
              schema:
                $ref: '#/components/schemas/BinaryExport'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '408':
          $ref: '#/components/responses/Problem408'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/levels:
    get:
      tags:
      - results
      summary: Get nested levels of clusters
      description: The levels go from coarse to fine, and each cluster lies within its `parent` on the level before.
      operationId: get_levels
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: k
        in: query
        description: |-
          The number of clusters on each of up to 64 levels, with commas between them. The default is the
          graph's own scales, or with `max_size` as many levels below `auto` as that takes.
        required: false
        schema:
          type: string
          description: Values of k, with commas between them.
          pattern: ^(auto|[1-9][0-9]{0,8})(,(auto|[1-9][0-9]{0,8})){0,63}$
        example: 2,4
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: include
        in: query
        description: |-
          Any of `clusters,nodes,labels,names,links,merges,strength,attributes,profile`. The default is `clusters,nodes,labels` for one k
          and `clusters` for several. The other formats have the nodes, their labels, and by default any names.
          `strength` tells how firmly each node is in its cluster, and gives `clusters` their most central nodes.
          `attributes` are those of each node, and `profile` tells what sets each cluster apart.
          From given labels, `moves` lists every node that has moved or had no label, and CSV and Parquet then have
          only those.
        required: false
        schema:
          type: string
          pattern: ^((clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile)(,(clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile))*)?$
      - name: top
        in: query
        description: |-
          List only this many clusters, those with the most nodes, and the links among them. The
          others are summed up in `rest`, and are null in `flows`.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: traits
        in: query
        description: The most traits that a `profile` lists for each cluster. The default is 10.
        required: false
        schema:
          type: integer
          maximum: 100
          minimum: 1
      - name: format
        in: query
        description: |-
          `json`, `csv` or `parquet` with one row a node and one column a k, or `graphml` with the edges too.
          `Accept` chooses among them by default.
        required: false
        schema:
          $ref: '#/components/schemas/CutsFormat'
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The levels.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Partitions'
            text/csv:
              schema:
                $ref: '#/components/schemas/TextExport'
              example: |
                node,level0,level1
                a,0,0
                b,0,0
                c,0,0
                d,0,1
                e,0,1
                f,0,1
            application/vnd.apache.parquet:
              schema:
                $ref: '#/components/schemas/BinaryExport'
            application/graphml+xml:
              schema:
                $ref: '#/components/schemas/TextExport'
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
    post:
      tags:
      - results
      summary: Update given levels
      description: |-
        The body is an earlier answer of `levels`, of this or any other graph, with up to 80 levels. Its clusters
        are carried forward with as few changes as can be, and keep their labels. CSV, Parquet and GraphML hold
        those labels, so that each answer can be the next body. Nothing is stored, so a read key will do.
      operationId: update_levels
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: include
        in: query
        description: |-
          Any of `clusters,nodes,labels,names,links,merges,strength,attributes,profile`. The default is `clusters,nodes,labels` for one k
          and `clusters` for several. The other formats have the nodes, their labels, and by default any names.
          `strength` tells how firmly each node is in its cluster, and gives `clusters` their most central nodes.
          `attributes` are those of each node, and `profile` tells what sets each cluster apart.
          From given labels, `moves` lists every node that has moved or had no label, and CSV and Parquet then have
          only those.
        required: false
        schema:
          type: string
          pattern: ^((clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile)(,(clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile))*)?$
      - name: top
        in: query
        description: |-
          List only this many clusters, those with the most nodes, and the links among them. The
          others are summed up in `rest`, and are null in `flows`.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: traits
        in: query
        description: The most traits that a `profile` lists for each cluster. The default is 10.
        required: false
        schema:
          type: integer
          maximum: 100
          minimum: 1
      - name: format
        in: query
        description: |-
          `json`, `csv` or `parquet` with one row a node and one column a k, or `graphml` with the edges too.
          `Accept` chooses among them by default.
        required: false
        schema:
          $ref: '#/components/schemas/CutsFormat'
      - name: id
        in: query
        description: The column (a name, or a position from 1) of the nodes.
        required: false
        schema:
          type: string
      - name: label
        in: query
        description: The column of the labels, or one of several partitions, as in `k8` or `level1`.
        required: false
        schema:
          type: string
      - name: match
        in: query
        description: |-
          Whether nodes are matched by `id` or by `name`. Without it they are matched by id, and a file
          whose names belong to other ids is refused.
        required: false
        schema:
          $ref: '#/components/schemas/Match'
      - name: header
        in: query
        description: 'Whether the first row holds column names: `true` or `false`.'
        required: false
        schema:
          type: boolean
      - name: delimiter
        in: query
        description: 'What separates the fields: `comma`, `semicolon`, `tab`, `bar`, `space` or `colons`.'
        required: false
        schema:
          $ref: '#/components/schemas/Delimiter'
      - name: encoding
        in: query
        description: The text encoding, such as `utf-8` or `windows-1250`.
        required: false
        schema:
          type: string
      - name: sheet
        in: query
        description: The sheet of a workbook that holds the labels.
        required: false
        schema:
          type: string
      - name: member
        in: query
        description: The file in an archive that holds the labels.
        required: false
        schema:
          type: string
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      requestBody:
        description: Nodes and their labels on each level. It may be compressed.
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/LevelList'
              - $ref: '#/components/schemas/Partitions'
            example:
              partitions:
              - labels:
                - 0
                - 0
                - 1
                level: 0
                nodes:
                - a
                - b
                - d
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: |
              node,level0,level1
              a,0,0
              b,0,0
              d,0,1
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Form'
        required: true
      responses:
        '200':
          description: The levels.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Partitions'
            text/csv:
              schema:
                $ref: '#/components/schemas/TextExport'
              example: |
                node,level0,level1
                a,0,0
                b,0,0
                c,0,0
                d,0,1
                e,0,1
                f,0,1
            application/vnd.apache.parquet:
              schema:
                $ref: '#/components/schemas/BinaryExport'
            application/graphml+xml:
              schema:
                $ref: '#/components/schemas/TextExport'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '408':
          $ref: '#/components/responses/Problem408'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/partitions/{k}/clusters/{c}:
    get:
      tags:
      - results
      summary: Get a cluster and its members
      operationId: get_cluster
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: k
        in: path
        description: The number of clusters, from 1 to the number of nodes, or `auto`.
        required: true
        schema:
          type:
          - integer
          - string
          minimum: 1
          pattern: ^(auto|[1-9][0-9]{0,8})$
        example: '2'
      - name: c
        in: path
        description: The cluster's id, from 0 to k-1.
        required: true
        schema:
          type: integer
          format: int32
          minimum: 0
        example: 0
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: order
        in: query
        description: |-
          List them in the order of the graph's `nodes` (the default), or by the `weight` of a member's edges to the others, the
          best connected first.
        required: false
        schema:
          $ref: '#/components/schemas/Order'
      - name: links
        in: query
        description: Also list up to this many of the cluster's links to others, the heaviest first.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: limit
        in: query
        description: The most members to list.
        required: false
        schema:
          type: integer
          format: int32
          default: 1000
          maximum: 1000000
          minimum: 1
      - name: after
        in: query
        description: The `next` of the page before.
        required: false
        schema:
          type: string
      - name: include
        in: query
        description: With `attributes`, the nodes carry theirs.
        required: false
        schema:
          type: string
          pattern: ^(attributes)?$
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The cluster.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Members'
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/clusters/{c}:
    post:
      tags:
      - results
      summary: Get a cluster of the partition from given labels
      description: The body and the options of the cut are those of `POST partitions`. A read key will do.
      operationId: get_labelled_cluster
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: c
        in: path
        description: The cluster's id, from 0 to k-1.
        required: true
        schema:
          type: integer
          format: int32
          minimum: 0
        example: 0
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: update
        in: query
        description: |-
          Whether the given clusters are carried forward with as few changes as can be: `true` or `false` (the
          default). They then keep their labels, and groups that have appeared become new clusters.
        required: false
        schema:
          type: boolean
      - name: order
        in: query
        description: |-
          List them in the order of the graph's `nodes` (the default), or by the `weight` of a member's edges to the others, the
          best connected first.
        required: false
        schema:
          $ref: '#/components/schemas/Order'
      - name: links
        in: query
        description: Also list up to this many of the cluster's links to others, the heaviest first.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: limit
        in: query
        description: The most members to list.
        required: false
        schema:
          type: integer
          format: int32
          default: 1000
          maximum: 1000000
          minimum: 1
      - name: after
        in: query
        description: The `next` of the page before.
        required: false
        schema:
          type: string
      - name: include
        in: query
        description: With `attributes`, the nodes carry theirs.
        required: false
        schema:
          type: string
          pattern: ^(attributes)?$
      - name: id
        in: query
        description: The column (a name, or a position from 1) of the nodes.
        required: false
        schema:
          type: string
      - name: label
        in: query
        description: The column of the labels, or one of several partitions, as in `k8` or `level1`.
        required: false
        schema:
          type: string
      - name: match
        in: query
        description: |-
          Whether nodes are matched by `id` or by `name`. Without it they are matched by id, and a file
          whose names belong to other ids is refused.
        required: false
        schema:
          $ref: '#/components/schemas/Match'
      - name: header
        in: query
        description: 'Whether the first row holds column names: `true` or `false`.'
        required: false
        schema:
          type: boolean
      - name: delimiter
        in: query
        description: 'What separates the fields: `comma`, `semicolon`, `tab`, `bar`, `space` or `colons`.'
        required: false
        schema:
          $ref: '#/components/schemas/Delimiter'
      - name: encoding
        in: query
        description: The text encoding, such as `utf-8` or `windows-1250`.
        required: false
        schema:
          type: string
      - name: sheet
        in: query
        description: The sheet of a workbook that holds the labels.
        required: false
        schema:
          type: string
      - name: member
        in: query
        description: The file in an archive that holds the labels.
        required: false
        schema:
          type: string
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      requestBody:
        description: Nodes and their labels. It may be compressed.
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/LabelList'
              - $ref: '#/components/schemas/LabelMap'
              - $ref: '#/components/schemas/Partition'
              - $ref: '#/components/schemas/Partitions'
            example:
              labels:
              - 0
              - 0
              - 1
              nodes:
              - a
              - b
              - d
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: |
              node,k2
              a,0
              b,0
              d,1
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Form'
        required: true
      responses:
        '200':
          description: The cluster.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Members'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '408':
          $ref: '#/components/responses/Problem408'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/partitions/{k}/clusters/{c}/graph:
    post:
      tags:
      - graphs
      summary: Store a cluster as a graph
      description: |-
        The new graph has the cluster's nodes with their names and attributes, and the edges among them with their weights.
        It names its `parent`, has the same `default_objective`, and outlives it. The hierarchy of another
        `objective` is also built before it is `ready`.
      operationId: store_cluster
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: k
        in: path
        description: The number of clusters, from 1 to the number of nodes, or `auto`.
        required: true
        schema:
          type:
          - integer
          - string
          minimum: 1
          pattern: ^(auto|[1-9][0-9]{0,8})$
        example: '2'
      - name: c
        in: path
        description: The cluster's id, from 0 to k-1.
        required: true
        schema:
          type: integer
          format: int32
          minimum: 0
        example: 0
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: name
        in: query
        description: |-
          The name that the catalogue shows. By default it is a form's file name, or for a cluster its parent's name and
          its id, or after changes the previous name. The same graph under the same name is the same resource.
        required: false
        schema:
          type: string
          maxLength: 255
        example: karate
      - name: alias
        in: query
        description: This alias moves to the graph in the moment when that is `ready`, unless a later request has moved it by then.
        required: false
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      - name: ttl
        in: query
        description: |-
          The seconds after which the graph is deleted, but never while an alias points to it. If it is stored already
          they count anew, and without `ttl` it then stays for good.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 3155760000
          minimum: 1
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      responses:
        '200':
          description: It was stored before. A failed build is queued again.
          headers:
            Location:
              schema:
                type: string
              description: The new graph's path.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Graph'
        '201':
          description: It is stored, and became ready within `wait`.
          headers:
            Location:
              schema:
                type: string
              description: The new graph's path.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Graph'
        '202':
          description: It is stored. `status` tells how its build is doing.
          headers:
            Location:
              schema:
                type: string
              description: The new graph's path.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Graph'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/nodes/{node}:
    get:
      tags:
      - results
      summary: Get a node's cluster at each k
      operationId: get_node
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: node
        in: path
        description: The node's id, percent-encoded.
        required: true
        schema:
          type: string
        example: d
      - name: k
        in: query
        description: Up to 64 values of k, with commas between them. The default is `auto`.
        required: false
        schema:
          type: string
          description: Values of k, with commas between them.
          pattern: ^(auto|[1-9][0-9]{0,8})(,(auto|[1-9][0-9]{0,8})){0,63}$
        example: 2,4
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: include
        in: query
        description: With `attributes`, the nodes carry theirs.
        required: false
        schema:
          type: string
          pattern: ^(attributes)?$
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The node.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Node'
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/nodes:
    get:
      tags:
      - results
      summary: Search for nodes, or list the neighbours of one
      operationId: search_nodes
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: q
        in: query
        description: A part of the id or name, in any letter case and with or without accents. Without it, every node matches.
        required: false
        schema:
          type: string
        example: d
      - name: neighbors_of
        in: query
        description: Search only among the neighbours of the node with this id, the heaviest edge first.
        required: false
        schema:
          type: string
      - name: limit
        in: query
        description: The most nodes to list.
        required: false
        schema:
          type: integer
          format: int32
          default: 20
          maximum: 1000
          minimum: 1
      - name: k
        in: query
        description: Up to 64 values of k, with commas between them. The default is `auto`.
        required: false
        schema:
          type: string
          description: Values of k, with commas between them.
          pattern: ^(auto|[1-9][0-9]{0,8})(,(auto|[1-9][0-9]{0,8})){0,63}$
        example: 2,4
      - name: objective
        in: query
        description: |-
          What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
          communities. The default is `ncut`, or a stored graph's `default_objective`.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: refine
        in: query
        description: |-
          How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
          `balance` the default is `best`.
        required: false
        schema:
          $ref: '#/components/schemas/Refine'
      - name: max_iterations
        in: query
        description: The most refinement passes. By default they go on until no move gains.
        required: false
        schema:
          type: integer
          format: int64
          maximum: 4294967295
          minimum: 0
      - name: balance
        in: query
        description: 'From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.'
        required: false
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0
      - name: components
        in: query
        description: |-
          Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
          nodes without a label.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: connected
        in: query
        description: |-
          Whether no cluster may have two pieces within one component: `true` or `false`. The default
          is `true` for communities only. Size limits come first.
        required: false
        schema:
          type: boolean
      - name: min_size
        in: query
        description: The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_size
        in: query
        description: The most nodes that a cluster may have.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: size_by
        in: query
        description: |-
          What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
          each node a number. Each cluster then tells its `load`.
        required: false
        schema:
          type: string
      - name: min_k
        in: query
        description: The lowest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The highest k that `auto` may choose.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: select
        in: query
        description: |-
          What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
          one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: include
        in: query
        description: With `attributes`, the nodes carry theirs.
        required: false
        schema:
          type: string
          pattern: ^(attributes)?$
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The best matches.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Matches'
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/curve:
    get:
      tags:
      - results
      summary: Get the scores by k, and the ranked peaks
      operationId: get_curve
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: objective
        in: query
        description: The curve of the dendrogram for `ncut` or for `modularity`. The default is the graph's own.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: min_k
        in: query
        description: The first k. The default range is that of `auto`.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: max_k
        in: query
        description: The last k.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: components
        in: query
        description: The curve of `all` of the graph (the default) or of its `largest` component.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: refine
        in: query
        description: '`none` (the default), or `nodes` to refine each k first, which bounds the range.'
        required: false
        schema:
          type: string
          description: The refinements that are quick enough for every k of a curve.
          enum:
          - none
          - nodes
      - name: select
        in: query
        description: |-
          What `auto` would go by. With `codelength` the default range reaches past the shortest description,
          which is the `suggested_k`. `refined` is the same as `refine=nodes`.
        required: false
        schema:
          $ref: '#/components/schemas/Select'
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The curve.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Curve'
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/dendrogram:
    get:
      tags:
      - results
      summary: Get the dendrogram
      operationId: get_dendrogram
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: objective
        in: query
        description: The dendrogram for `ncut` or for `modularity`. The default is the graph's own.
        required: false
        schema:
          $ref: '#/components/schemas/Objective'
      - name: format
        in: query
        description: '`json` (the default), `scipy` for a linkage matrix, or `newick`.'
        required: false
        schema:
          $ref: '#/components/schemas/TreeFormat'
      - name: top
        in: query
        description: Keep only the tree above this many clusters. Leaf i is then cluster i of the unrefined cut.
        required: false
        schema:
          type: integer
          minimum: 1
      - name: components
        in: query
        description: With `top`, this chooses the tree of `all` of the graph (the default) or of its `largest` component.
        required: false
        schema:
          $ref: '#/components/schemas/Scope'
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The tree, in the format asked for.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Dendrogram'
                - $ref: '#/components/schemas/Linkage'
                description: The tree as `json` or as `scipy`.
            text/plain:
              schema:
                $ref: '#/components/schemas/TextExport'
              example: |
                (c:2,(a:1,b:1):1);
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/edges:
    get:
      tags:
      - results
      summary: Get the nodes and edges
      description: For graphs of up to 100,000 nodes and 1,000,000 edges.
      operationId: get_edges
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The graph.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Edges'
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/points:
    get:
      tags:
      - results
      summary: Get the coordinates of the nodes
      description: For graphs that were uploaded as points of up to 3 dimensions, and for up to 100,000 of those.
      operationId: get_points
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The points.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Points'
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/graphs/{id}/figures:
    get:
      tags:
      - results
      summary: Get the figures of a part of the graph
      operationId: get_figures
      parameters:
      - name: id
        in: path
        description: The graph's id, or `@` and an alias. `Content-Location` then has the address with the id.
        required: true
        schema:
          type: string
        example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      - name: around
        in: query
        description: Answer as if the graph were only the node with this id, its neighbours, and the edges among them.
        required: false
        schema:
          type: string
      - name: within
        in: query
        description: |-
          Answer as if the graph were only one cluster, as in `k:20,cluster:3`. Add the options of that cut
          likewise, as in `k:20,cluster:3,objective:modularity`. After a `/`, the next step names a cluster
          of that one, for up to 16 steps. They follow `around`.
        required: false
        schema:
          type: string
      - name: outliers
        in: query
        description: |-
          Whether points that belong to no group are set aside: they have no edges and the label null, and the
          clusters are among the others. It is for points and distances, and follows `within`, whose steps may
          have their own `outliers:true`.
        required: false
        schema:
          type: boolean
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The figures.
          headers:
            ETag:
              schema:
                type: string
              description: A weak tag for `If-None-Match`.
            Server-Timing:
              schema:
                type: string
              description: The milliseconds of `wait`, and of `compute` or `cache`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Figures'
        '304':
          description: The client's copy is current.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
  /v1/aliases:
    get:
      tags:
      - spaces
      summary: List the aliases
      operationId: list_aliases
      parameters:
      - name: limit
        in: query
        description: The most aliases to list.
        required: false
        schema:
          type: integer
          format: int32
          default: 100
          maximum: 1000
          minimum: 1
      - name: after
        in: query
        description: The `next` of the page before.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: A page of aliases.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Aliases'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '406':
          $ref: '#/components/responses/Problem406'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/aliases/{alias}:
    get:
      tags:
      - spaces
      summary: Get an alias
      operationId: get_alias
      parameters:
      - name: alias
        in: path
        description: The alias, without an `@`.
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        example: nightly
      responses:
        '200':
          description: The alias.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Alias'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
    put:
      tags:
      - spaces
      summary: Point an alias at a graph
      description: |-
        The graph must be ready. The alias is created or moved at once on all replicas, and no earlier upload will move
        it any more. The body may have up to 1 KiB.
      operationId: set_alias
      parameters:
      - name: alias
        in: path
        description: The alias, without an `@`.
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        example: nightly
      - name: wait
        in: query
        description: Hold the request for up to this many seconds, until the graph's build has ended.
        required: false
        schema:
          type: number
          format: double
          maximum: 600
          minimum: 0
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AliasTarget'
        required: true
      responses:
        '200':
          description: It points there, durably.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Alias'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '408':
          $ref: '#/components/responses/Problem408'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
        '507':
          $ref: '#/components/responses/Problem507'
    delete:
      tags:
      - spaces
      summary: Remove an alias
      description: Its graph stays, unless that has expired. No earlier upload will bring the alias back.
      operationId: remove_alias
      parameters:
      - name: alias
        in: path
        description: The alias, without an `@`.
        required: true
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        example: nightly
      responses:
        '204':
          description: It is gone.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/space:
    get:
      tags:
      - spaces
      summary: Get what the key's space stores
      operationId: get_space
      responses:
        '200':
          description: The space.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Space'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '406':
          $ref: '#/components/responses/Problem406'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
  /metrics:
    get:
      tags:
      - operations
      summary: Get the metrics
      description: They count the work of all spaces, so a key must be of the default one.
      operationId: get_metrics
      responses:
        '200':
          description: In Prometheus's text format.
          content:
            text/plain:
              schema:
                type: string
              example: |
                ganc_http_connections 1
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '406':
          $ref: '#/components/responses/Problem406'
        '431':
          $ref: '#/components/responses/Problem431'
        '500':
          $ref: '#/components/responses/Problem500'
        '503':
          $ref: '#/components/responses/Problem503'
  /healthz:
    get:
      tags:
      - operations
      summary: Check that the process runs
      operationId: check_health
      responses:
        '200':
          description: It runs.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
      security: []
  /readyz:
    get:
      tags:
      - operations
      summary: Check that the process can serve
      operationId: check_readiness
      responses:
        '200':
          description: The database answers.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '503':
          description: The database does not answer or needs a newer version, or the process is starting or stopping.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security: []
components:
  schemas:
    Agreement:
      type: object
      description: How alike the partitions at `from_k` and at `to_k` are.
      required:
      - from_k
      - to_k
      - ari
      - nested
      properties:
        from_k:
          type: integer
          minimum: 0
        to_k:
          type: integer
          minimum: 0
        ari:
          type: number
          format: double
          description: 'The adjusted Rand index: 1 for equal partitions, and about 0 for unrelated ones.'
        nested:
          type: number
          format: double
          description: The share of the nodes that a mere splitting of clusters accounts for. The others are reshuffled.
    Alias:
      type: object
      description: A name for a ready graph.
      required:
      - name
      - graph
      - previous
      - moved_at
      properties:
        name:
          type: string
        graph:
          type: string
          description: The id of the graph that it points to.
        previous:
          type:
          - string
          - 'null'
          description: The id of the graph that it pointed to before, or null. That graph may since have been deleted.
        moved_at:
          type: string
          format: date-time
      examples:
      - graph: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
        moved_at: 2026-01-15T09:30:00.000Z
        name: nightly
        previous: null
    AliasTarget:
      type: object
      description: Where an alias is to point.
      required:
      - graph
      properties:
        graph:
          type: string
          description: The graph's id, or `@` and another alias for the graph that this points to now.
          example: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
      additionalProperties: false
    Aliases:
      type: object
      description: A page of aliases.
      required:
      - aliases
      - next
      properties:
        aliases:
          type: array
          items:
            $ref: '#/components/schemas/Alias'
          description: In the order of their names.
        next:
          type:
          - string
          - 'null'
          description: The `after` of the next page; null on the last.
    Assignments:
      type: object
      description: The clusters of new points.
      required:
      - k
      - nodes
      - labels
      - strength
      - warnings
      properties:
        k:
          type: integer
          minimum: 0
        nodes:
          type: array
          items:
            type: string
          description: The ids of the new points, or their row numbers from 0.
        labels:
          type: array
          items:
            type:
            - integer
            - 'null'
            format: int32
            minimum: 0
          description: The cluster of `nodes[i]`; null for an outlier, and where no neighbour has a cluster.
        strength:
          type: array
          items:
            type:
            - number
            - 'null'
            format: double
          description: The share of the weight of its neighbours that lies in that cluster.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: What was assumed or left out as the points were read.
      examples:
      - k: 2
        labels:
        - 1
        - null
        nodes:
        - '0'
        - '1'
        strength:
        - 0.93
        - null
        warnings: []
    Attribute:
      type: object
      required:
      - name
      - type
      - missing
      properties:
        name:
          type: string
        type:
          type: string
          description: What a column holds, and so how clusters are described by it.
          enum:
          - category
          - number
          - text
        missing:
          type: integer
          description: How many nodes have no value.
          minimum: 0
        distinct:
          type: integer
          description: For categories and text, how many different values there are.
          minimum: 0
    AttributeColumns:
      type: object
      additionalProperties:
        type: array
        items:
          type:
          - string
          - number
          - 'null'
    AttributeSummary:
      type: object
      description: The attributes of a graph's nodes, without their values.
      required:
      - matched
      - unmatched
      - columns
      properties:
        matched:
          type: integer
          description: How many nodes have a row, or in a graph's own file any value.
          minimum: 0
        unmatched:
          type: integer
          format: int64
          description: How many rows matched no node, and were left out.
          minimum: 0
        columns:
          type: array
          items:
            $ref: '#/components/schemas/Attribute'
    AttributeValues:
      type: object
      additionalProperties:
        type:
        - string
        - number
        - 'null'
    Attributes:
      allOf:
      - type: object
        description: The attributes of a graph's nodes, without their values.
        required:
        - matched
        - unmatched
        - columns
        properties:
          matched:
            type: integer
            description: How many nodes have a row, or in a graph's own file any value.
            minimum: 0
          unmatched:
            type: integer
            format: int64
            description: How many rows matched no node, and were left out.
            minimum: 0
          columns:
            type: array
            items:
              $ref: '#/components/schemas/Attribute'
      - type: object
        required:
        - warnings
        properties:
          warnings:
            type: array
            items:
              $ref: '#/components/schemas/Warning'
            description: What reading their table assumed or left out. Those of an upload are the graph's.
      description: The attributes of a graph's nodes, without their values.
      examples:
      - columns:
        - distinct: 12
          missing: 0
          name: team
          type: category
        - missing: 3
          name: age
          type: number
        matched: 115
        unmatched: 0
        warnings: []
    BadEdges:
      type: string
      description: What becomes of an edge that cannot be used.
      enum:
      - reject
      - skip
    BinaryExport:
      oneOf:
      - allOf:
        - type: string
          format: binary
        type: string
      type:
      - string
      description: Any bytes, given in place of the JSON.
    Catalogue:
      type: object
      description: A page of graphs.
      required:
      - graphs
      - next
      properties:
        graphs:
          type: array
          items:
            $ref: '#/components/schemas/Graph'
          description: The newest first.
        next:
          type:
          - string
          - 'null'
          description: The `after` of the next page; null on the last.
    Cell:
      type:
      - string
      - number
      - boolean
      - 'null'
    Change:
      type: string
      description: What an update has done to a cluster.
      enum:
      - same
      - changed
      - new
    Changes:
      type: object
      description: What to change in a graph. Removals come first.
      properties:
        add:
          $ref: '#/components/schemas/NodesAndEdges'
        remove:
          $ref: '#/components/schemas/NodesAndEdges'
      additionalProperties: false
    Cluster:
      type: object
      description: One cluster's figures.
      required:
      - id
      - size
      - volume
      - cut
      - association
      - connected
      - top_nodes
      properties:
        id:
          type: integer
          format: int32
          minimum: 0
        label:
          type: string
          description: The label that it was given, if the partition comes from labels. It lasts through updates.
        change:
          $ref: '#/components/schemas/Change'
          description: After an update, whether it has the `same` members as before, has `changed`, or is `new`.
        parent:
          type:
          - integer
          - 'null'
          format: int32
          description: Among levels, the id of its cluster one level up; null on the first.
          minimum: 0
        size:
          type: integer
          description: The number of nodes.
          minimum: 0
        load:
          type: number
          format: double
          description: With `size_by`, the sum of that over its nodes.
        volume:
          type: number
          format: double
          description: The sum of its nodes' weighted degrees.
        cut:
          type: number
          format: double
          description: The weight of the edges that leave it.
        association:
          type: number
          format: double
          description: The share of its volume that stays inside.
        connected:
          type: boolean
          description: Whether its nodes reach each other without leaving it.
        top_nodes:
          type: array
          items:
            type: string
          description: The ids of its nodes of highest degree.
        top_names:
          type: array
          items:
            type: string
          description: The display labels of `top_nodes`, if the file has labels.
        central_node:
          type: string
          description: With `include=clusters,strength`, the id of its most central node.
        central_name:
          type: string
          description: The display label of that, if the file has labels.
    ClusterProfile:
      type: object
      required:
      - id
      - size
      - title
      - traits
      - words
      properties:
        id:
          type: integer
          format: int32
          minimum: 0
        label:
          type: string
          description: The label that it was given, if the partition comes from labels.
        size:
          type: integer
          minimum: 0
        title:
          type:
          - string
          - 'null'
          description: Its most telling traits and words in a few words of text; null if it has none.
        traits:
          type: array
          items:
            $ref: '#/components/schemas/Trait'
          description: The categories and words that are over-represented and the means that are shifted, the highest `score` first.
        words:
          type: array
          items:
            $ref: '#/components/schemas/Trait'
          description: Up to five telling words in its nodes' names, or else in their ids.
    Curve:
      type: object
      description: The scores at each k of a range. A peak is a natural k.
      required:
      - objective
      - k
      - nassoc
      - codelength
      - curvature
      - peaks
      - suggested_k
      properties:
        objective:
          type: string
          description: The objective whose dendrogram was cut.
        k:
          type: array
          items:
            type: integer
            minimum: 0
        nassoc:
          type: array
          items:
            type: number
            format: double
        modularity:
          type: array
          items:
            type: number
            format: double
          description: The modularity at each k, only with `objective=modularity`.
        codelength:
          type: array
          items:
            type: number
            format: double
          description: The length of the cut's description by the map equation, in bits a step. Shorter is better.
        curvature:
          type: array
          items:
            type:
            - number
            - 'null'
            format: double
          description: 2·nassoc(k) - nassoc(k-1) - nassoc(k+1); null at k = 1 and at one cluster a node.
        contrast:
          type: array
          items:
            type:
            - number
            - 'null'
            format: double
          description: |-
            What one more cluster would add to the normalized cut, as a multiple of what each of the k adds. Only
            the lowest cut of points or distances has it, and it is null where the curvature is.
        separation:
          type: array
          items:
            type: number
            format: double
          description: |-
            From 0 to 1, how much dearer the clusters are to cut through than to cut off. Only the lowest cut of points
            or distances has it, unless they were stored without it.
        peaks:
          type: array
          items:
            $ref: '#/components/schemas/Peak'
          description: |-
            The peaks, the best first: by separation, or else contrast or curvature, or with `objective=modularity` by
            modularity.
            With `select=codelength` the first is the shortest description.
        suggested_k:
          type: integer
          description: The k that `auto` takes in this range, which it has even if there is no peak.
          minimum: 0
      examples:
      - codelength:
        - 2.3207
        - 2.8221
        curvature:
        - 1.0714
        - 0.0
        k:
        - 2
        - 3
        nassoc:
        - 1.7143
        - 1.3571
        objective: ncut
        peaks:
        - curvature: 1.0714
          k: 2
        suggested_k: 2
    CutsFormat:
      type: string
      enum:
      - json
      - csv
      - parquet
      - graphml
    Decimal:
      type: string
      description: The mark between a number's whole part and its fraction. The other mark groups thousands.
      enum:
      - point
      - comma
    Delimiter:
      type: string
      description: What separates the fields of a table.
      enum:
      - comma
      - semicolon
      - tab
      - bar
      - space
      - colons
    Dendrogram:
      allOf:
      - $ref: '#/components/schemas/Leaves'
      - type: object
        required:
        - objective
        - merges
        properties:
          objective:
            type: string
            description: The objective that it was built for.
          merges:
            type: array
            items:
              type: array
              items:
                type: number
                format: double
            description: |-
              Each is `[left, right, gain, size]`: two subtrees, the change in NAssoc or, with
              `objective=modularity`, in modularity, and their nodes.
      description: The merges in order. With n leaves, merge i makes subtree n + i.
      examples:
      - merges:
        - - 0
          - 1
          - 0.6667
          - 2
        - - 2
          - 3
          - 0.3333
          - 3
        nodes:
        - a
        - b
        - c
        objective: ncut
    DryRun:
      type: object
      description: How a file was read. Nothing was stored.
      required:
      - dry_run
      - node_count
      - edge_count
      - total_weight
      - self_loops
      - input
      - attributes
      - warnings
      properties:
        dry_run:
          type: boolean
          description: It is always true, which tells this answer from a stored graph.
        node_count:
          type: integer
          minimum: 0
        edge_count:
          type: integer
          description: The number of distinct pairs of different nodes. It is 0 for points, whose neighbours are not searched.
          minimum: 0
        total_weight:
          type: number
          format: double
          description: The weight of the edges that `edge_count` counts.
        self_loops:
          type: integer
          minimum: 0
        input:
          $ref: '#/components/schemas/Input'
        attributes:
          $ref: '#/components/schemas/AttributeSummary'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: What the reader assumed, merged or left out.
    Duplicates:
      type: string
      description: What becomes of a pair of nodes that is listed more than once, in either direction.
      enum:
      - sum
      - max
    EdgeList:
      type: object
      description: A graph.
      required:
      - edges
      properties:
        nodes:
          type: array
          items:
            $ref: '#/components/schemas/GivenNode'
          description: Only nodes that have attributes or lack edges need to be listed.
        edges:
          type: array
          items:
            $ref: '#/components/schemas/GivenEdge'
    EdgeRecord:
      type: object
      required:
      - source
      - target
      properties:
        source:
          $ref: '#/components/schemas/NodeId'
        target:
          $ref: '#/components/schemas/NodeId'
        weight:
          type: number
          format: double
          minimum: 0
    EdgeRow:
      type: array
      items:
        type:
        - string
        - number
      description: '`[source, target]` or `[source, target, weight]`.'
      maxItems: 3
      minItems: 2
    Edges:
      type: object
      description: The graph as it was read. Its nodes are in the same order as a partition's `labels`.
      required:
      - nodes
      - edges
      properties:
        nodes:
          type: array
          items:
            type: string
        names:
          type: array
          items:
            type: string
          description: The nodes' display labels, if the file has any.
        edges:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          description: Each edge once, as `[u, v, weight]`, where u ≤ v are positions in `nodes`.
      examples:
      - edges:
        - - 0
          - 1
          - 2.5
        - - 1
          - 2
          - 1.0
        nodes:
        - a
        - b
        - c
    Figures:
      type: object
      description: Each figure means the same as in the graph resource.
      required:
      - node_count
      - edge_count
      - total_weight
      - self_loops
      - components
      - largest_component
      properties:
        node_count:
          type: integer
          minimum: 0
        edge_count:
          type: integer
          minimum: 0
        total_weight:
          type: number
          format: double
        self_loops:
          type: integer
          minimum: 0
        components:
          type: integer
          minimum: 0
        largest_component:
          type: integer
          minimum: 0
      examples:
      - components: 1
        edge_count: 35
        largest_component: 17
        node_count: 17
        self_loops: 0
        total_weight: 35.0
    FileKind:
      type: string
      description: What a file holds.
      enum:
      - edges
      - points
      - distances
    Flow:
      type: object
      description: The number of nodes that are in cluster `from` at `from_k` and in cluster `to` at `to_k`.
      required:
      - from_k
      - to_k
      - from
      - to
      - size
      properties:
        from_k:
          type: integer
          minimum: 0
        to_k:
          type: integer
          minimum: 0
        from:
          type:
          - integer
          - 'null'
          format: int32
          description: The cluster at `from_k`, or null for those that `top` left out.
          minimum: 0
        to:
          type:
          - integer
          - 'null'
          format: int32
          description: The cluster at `to_k`, or null for those that `top` left out.
          minimum: 0
        size:
          type: integer
          minimum: 0
    Form:
      type: object
      required:
      - file
      properties:
        file:
          type: string
          format: binary
    GivenEdge:
      oneOf:
      - $ref: '#/components/schemas/EdgeRow'
      - $ref: '#/components/schemas/EdgeRecord'
    GivenNode:
      oneOf:
      - $ref: '#/components/schemas/NodeId'
      - $ref: '#/components/schemas/NodeRecord'
    Graph:
      type: object
      description: A stored graph, and the state of its builds.
      required:
      - id
      - name
      - status
      - progress
      - node_count
      - edge_count
      - total_weight
      - self_loops
      - components
      - largest_component
      - default_objective
      - suggested_k
      - hierarchies
      - parent
      - previous
      - input
      - attributes
      - timings
      - warnings
      - error
      - created_at
      - expires_at
      - stored_bytes
      properties:
        id:
          type: string
          description: |-
            The id follows from the name, the graph, the default objective and `previous`, so it is the same on every server
            and in every space.
        name:
          type:
          - string
          - 'null'
        status:
          type: string
          description: How far a job is, or a graph with the jobs that it waits for.
          enum:
          - queued
          - building
          - ready
          - failed
        progress:
          type: number
          format: double
          description: How far the graph is on its way to being ready.
          maximum: 1
          minimum: 0
        node_count:
          type: integer
          minimum: 0
        edge_count:
          type: integer
          description: |-
            The number of distinct pairs of different nodes. For points, all figures of edges and components are 0
            until their neighbours are found.
          minimum: 0
        total_weight:
          type: number
          format: double
          description: The weight of the edges that `edge_count` counts.
        self_loops:
          type: integer
          minimum: 0
        components:
          type: integer
          description: The number of connected components.
          minimum: 0
        largest_component:
          type: integer
          description: The number of nodes in the largest component.
          minimum: 0
        default_objective:
          type: string
          description: 'The objective of the requests that name none: `ncut` or `modularity`.'
        suggested_k:
          type:
          - integer
          - 'null'
          description: The k that `auto` takes by default; null until the graph is ready.
          minimum: 0
        hierarchies:
          type: object
          description: |-
            The hierarchy of the default objective, and any other that has been needed. A graph stays ready
            while another hierarchy is built, and if that fails.
          additionalProperties:
            $ref: '#/components/schemas/Hierarchy'
          propertyNames:
            type: string
        parent:
          oneOf:
          - $ref: '#/components/schemas/Parent'
            description: The cluster of another graph that it was made from, or null.
          - type: 'null'
        previous:
          type:
          - string
          - 'null'
          description: The id of the graph whose changes made this one, or null. That graph may since have been deleted.
        input:
          $ref: '#/components/schemas/Input'
          description: How its file was read, or its parent's.
        attributes:
          $ref: '#/components/schemas/AttributeSummary'
        timings:
          $ref: '#/components/schemas/Timings'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: What the reader assumed, merged or left out.
        error:
          type:
          - string
          - 'null'
          description: Why the build failed.
        created_at:
          type: string
          format: date-time
        expires_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When it is deleted, or later if an alias then points to it; null if its last upload had no `ttl`.
        stored_bytes:
          type: integer
          format: int64
          description: What it counts against its space's quota, with its attributes and with room for both hierarchies.
          minimum: 0
      examples:
      - attributes:
          columns:
          - distinct: 2
            missing: 0
            name: club
            type: category
          matched: 34
          unmatched: 0
        components: 1
        created_at: 2026-01-15T09:30:00.000Z
        default_objective: ncut
        edge_count: 78
        error: null
        expires_at: null
        hierarchies:
          ncut:
            build_ms: 0.1
            error: null
            progress: 1.0
            status: ready
            suggested_k: 3
        id: 5c1f0e9a7b3d4c62a8e1f04b9d27c3e5
        input:
          directed: false
          encoding: utf-8
          first_edges:
          - - '1'
            - '2'
            - 1.0
          format: csv
          kind: edges
          weight: null
        largest_component: 34
        name: karate
        node_count: 34
        parent: null
        previous: null
        progress: 1.0
        self_loops: 0
        status: ready
        stored_bytes: 2968
        suggested_k: 3
        timings:
          build_ms: 0.1
          read_ms: 0.1
        total_weight: 78.0
        warnings: []
    Health:
      type: object
      required:
      - status
      properties:
        status:
          type: string
      examples:
      - status: ok
    Hierarchy:
      type: object
      description: The state of one of a graph's hierarchies.
      required:
      - status
      - progress
      - suggested_k
      - build_ms
      - error
      properties:
        status:
          type: string
          description: How far a job is, or a graph with the jobs that it waits for.
          enum:
          - queued
          - building
          - ready
          - failed
        progress:
          type: number
          format: double
          description: How far its build is.
          maximum: 1
          minimum: 0
        suggested_k:
          type:
          - integer
          - 'null'
          description: The k that `auto` takes by default with this objective; null until it is ready.
          minimum: 0
        build_ms:
          type:
          - number
          - 'null'
          format: double
          description: The time from the graph in memory to the finished hierarchy; null until then.
        error:
          type:
          - string
          - 'null'
          description: Why its build failed, or what holds it up.
    IdOrWeight:
      oneOf:
      - type: string
      - type: number
        format: double
    Input:
      type: object
      description: How a file was read.
      required:
      - kind
      - format
      - encoding
      - weight
      - directed
      - first_edges
      properties:
        kind:
          $ref: '#/components/schemas/FileKind'
          description: What the file held.
        format:
          $ref: '#/components/schemas/InputFormat'
          description: The file's format.
        encoding:
          type: string
          description: The text encoding, such as `utf-8` or `windows-1252`.
        compression:
          type: string
          description: The layers that were unpacked, outermost first, such as `gzip+tar`.
        member:
          type: string
          description: The file that was read from an archive.
        sheet:
          type: string
          description: The sheet that was read from a workbook.
        delimiter:
          $ref: '#/components/schemas/Delimiter'
          description: What separates a table's fields.
        header:
          type: boolean
          description: Whether a table's first row was taken for column names.
        source:
          type: string
          description: The column (its name, or its position from 1) or key of each edge's first node.
        target:
          type: string
          description: The column or key of each edge's second node.
        weight:
          type:
          - string
          - 'null'
          description: The column or attribute that gave the weights; null if every listed edge weighs 1.
        ignored_weights:
          type: boolean
          description: Whether weights were ignored on request.
        duplicates:
          $ref: '#/components/schemas/Duplicates'
          description: What became of repeated pairs. It is left out if their weights were added up.
        directed:
          type: boolean
          description: Whether the file says that its edges have directions. Clustering ignores them.
        two_mode:
          type: boolean
          description: Whether sources and targets, or rows and columns, were kept apart as two kinds of node.
        first_edges:
          type: array
          items:
            type: array
            items:
              $ref: '#/components/schemas/IdOrWeight'
          description: |-
            The first few edges as they were read, each as `[source, target, weight]`. Graphs that an earlier release
            stored have none.
        id:
          type: string
          description: The column or key of the points' ids. Without one they are called by their row numbers from 0.
        columns:
          type: array
          items:
            type: string
          description: The columns of the coordinates, or the first 1,000. An array that was used whole has none.
        unused_columns:
          type: array
          items:
            type: string
          description: The columns of a table of points that were left out, or the first 1,000.
        transposed:
          type: boolean
          description: |-
            Whether each column was a point. `id` is then the column that names the coordinates, and
            `columns` has those names.
        dimensions:
          type: integer
          description: How many coordinates each point has.
          minimum: 0
        nonzeros:
          type: integer
          description: For sparse points, how many of all their coordinates are not zero.
          minimum: 0
        neighbors:
          type: integer
          description: How many neighbours each point chose. With distances, a node may have had fewer to choose from.
          minimum: 0
        metric:
          $ref: '#/components/schemas/Metric'
          description: What near meant for the points.
        standardize:
          type: boolean
          description: Whether each coordinate was given a mean of 0 and a variance of 1.
        recall:
          type: number
          format: double
          description: |-
            Where the search for neighbours was not exact: the share of the true ones that it found for a
            sample of the points.
        unmatched_rows:
          type: integer
          format: int64
          description: How many rows of a table of nodes beside the file had no node.
          minimum: 0
        next_id:
          type: integer
          format: int64
          description: 'After changes to points with numbers for ids: the number that the next row without an id gets.'
          minimum: 0
        original:
          $ref: '#/components/schemas/Input'
          description: 'If the file held changes: how the whole file was read from which the graph descends.'
    InputFormat:
      type: string
      description: A file format.
      enum:
      - edgelist
      - csv
      - adjlist
      - matrix
      - xlsx
      - mtx
      - metis
      - gml
      - graphml
      - gexf
      - pajek
      - dot
      - json
      - dimacs
      - sif
      - parquet
      - npy
      - npz
      - arff
      - phylip
    Label:
      type:
      - string
      - number
      - 'null'
    LabelList:
      type: object
      description: Nodes and their labels.
      required:
      - nodes
      - labels
      properties:
        nodes:
          type: array
          items:
            $ref: '#/components/schemas/NodeId'
        labels:
          type: array
          items:
            $ref: '#/components/schemas/Label'
          description: The label of `nodes[i]`, or null if it has none.
    LabelMap:
      type: object
      description: The label of each node, by its id.
      additionalProperties:
        $ref: '#/components/schemas/Label'
      propertyNames:
        type: string
    Leaf:
      type: object
      required:
      - cluster
      - size
      properties:
        cluster:
          type: integer
          format: int32
          minimum: 0
        size:
          type: integer
          minimum: 0
    Leaves:
      type: object
      required:
      - nodes
      properties:
        nodes:
          type: array
          items:
            type: string
          description: Leaf i is `nodes[i]`. With `top`, it is cluster i, and this is its node of highest degree.
        names:
          type: array
          items:
            type: string
          description: The display labels of `nodes`, if the file has any.
        leaves:
          type: array
          items:
            $ref: '#/components/schemas/Leaf'
          description: The clusters of the unrefined cut that the leaves stand for, only with `top`.
    LevelLabels:
      type: object
      required:
      - level
      - nodes
      - labels
      properties:
        level:
          type: integer
          description: Its place in the list, from 0.
          minimum: 0
        nodes:
          type: array
          items:
            $ref: '#/components/schemas/NodeId'
        labels:
          type: array
          items:
            $ref: '#/components/schemas/Label'
          description: The label of `nodes[i]`, or null if it has none.
    LevelList:
      type: object
      description: Nodes and their labels on each level, from coarse to fine.
      required:
      - partitions
      properties:
        partitions:
          type: array
          items:
            $ref: '#/components/schemas/LevelLabels'
    Link:
      type: object
      description: The weight of the edges between two clusters.
      required:
      - from
      - to
      - weight
      properties:
        from:
          type: integer
          format: int32
          minimum: 0
        to:
          type: integer
          format: int32
          minimum: 0
        weight:
          type: number
          format: double
    LinkList:
      type: object
      description: A graph whose edges are called `links`, as in d3.
      required:
      - links
      properties:
        nodes:
          type: array
          items:
            $ref: '#/components/schemas/GivenNode'
        links:
          type: array
          items:
            $ref: '#/components/schemas/GivenEdge'
    Linkage:
      allOf:
      - $ref: '#/components/schemas/Leaves'
      - type: object
        required:
        - objective
        - linkage
        properties:
          objective:
            type: string
            description: The objective that it was built for.
          linkage:
            type: array
            items:
              type: array
              items:
                type: number
                format: double
            description: Each merge is `[left, right, height, leaves]`. Merge i is at height i + 1.
      description: The tree as a linkage matrix of `scipy.cluster.hierarchy`.
      examples:
      - linkage:
        - - 0
          - 1
          - 1.0
          - 2
        - - 2
          - 3
          - 2.0
          - 3
        nodes:
        - a
        - b
        - c
        objective: ncut
    Match:
      type: string
      description: What the nodes in a file of labels are matched with those of a graph by.
      enum:
      - id
      - name
    Matches:
      type: object
      description: The nodes whose id or name contains a text, whatever its case and accents.
      required:
      - objective
      - total
      - nodes
      properties:
        objective:
          type: string
          description: The objective that was used.
        total:
          type: integer
          description: How many match, listed or not.
          minimum: 0
        nodes:
          type: array
          items:
            $ref: '#/components/schemas/Node'
          description: |-
            Whole matches come first, then those at the start, then the others. Each go by falling `weight`, if
            they have one, and by falling degree.
      examples:
      - nodes:
        - clusters:
          - cluster: 0
            k: 5
            size: 33
          degree: 158.0
          index: 11
          name: Valjean
          node: '11'
          objective: ncut
        objective: ncut
        total: 1
    Members:
      allOf:
      - $ref: '#/components/schemas/Cluster'
      - type: object
        required:
        - k
        - objective
        - members
        - next
        properties:
          k:
            type: integer
            minimum: 0
          objective:
            type: string
            description: The objective that was used.
          links:
            type: array
            items:
              $ref: '#/components/schemas/Link'
            description: The links to its neighbouring clusters, the heaviest first, if `links` asks for them.
          members:
            type: array
            items:
              type: string
            description: Node ids, in the `order` that was asked for.
          names:
            type: array
            items:
              type: string
            description: The members' display labels, if the file has any.
          weights:
            type: array
            items:
              type: number
              format: double
            description: The weight of each member's edges to the others, only with `order=weight`.
          attributes:
            $ref: '#/components/schemas/AttributeColumns'
            description: With `include=attributes`, for each attribute the value of each member or null.
          next:
            type:
            - string
            - 'null'
            description: The `after` of the next page; null on the last.
      description: One cluster, with a page of its members.
      examples:
      - association: 0.8571
        connected: true
        cut: 1.0
        id: 0
        k: 2
        members:
        - a
        - b
        next: '1'
        objective: ncut
        size: 3
        top_nodes:
        - c
        - a
        - b
        volume: 7.0
    Membership:
      type: object
      required:
      - k
      - cluster
      - size
      properties:
        k:
          type: integer
          minimum: 0
        cluster:
          type:
          - integer
          - 'null'
          format: int32
          description: The cluster's id; null outside the component that was cut.
          minimum: 0
        size:
          type:
          - integer
          - 'null'
          description: The cluster's number of nodes.
          minimum: 0
    Metric:
      type: string
      description: The distance between two points.
      enum:
      - euclidean
      - cosine
    MovedNode:
      type: object
      description: A node that has moved, or had no label.
      required:
      - node
      - from
      - to
      properties:
        node:
          type: string
        name:
          type: string
          description: Its display label, if the file has labels.
        from:
          type:
          - string
          - 'null'
          description: The label that it was given, or null.
        to:
          type: string
          description: The `label` of its cluster now.
    Moves:
      type: object
      description: The nodes that were given the cluster `from` and ended in `to`.
      required:
      - from
      - to
      - size
      - top_nodes
      properties:
        from:
          type:
          - integer
          - 'null'
          format: int32
          description: Null if an update has left no cluster with their label.
          minimum: 0
        to:
          type: integer
          format: int32
          minimum: 0
        size:
          type: integer
          minimum: 0
        top_nodes:
          type: array
          items:
            type: string
          description: The ids of up to ten of them, those of highest degree first.
        top_names:
          type: array
          items:
            type: string
          description: The display labels of `top_nodes`, if the file has labels.
    Node:
      type: object
      description: A node, and its cluster at each k.
      required:
      - node
      - name
      - index
      - degree
      - objective
      - clusters
      properties:
        node:
          type: string
          description: Its id.
        name:
          type:
          - string
          - 'null'
          description: Its display label; null if the file has none.
        index:
          type: integer
          format: int32
          description: Its position in `nodes` and `labels`.
          minimum: 0
        degree:
          type: number
          format: double
          description: The weight of its edges.
        weight:
          type: number
          format: double
          description: The weight of its edge to the node of `neighbors_of`, if that is given.
        objective:
          type: string
          description: The objective that was used.
        clusters:
          type: array
          items:
            $ref: '#/components/schemas/Membership'
          description: Its clusters, in the order of the request's `k`.
        attributes:
          $ref: '#/components/schemas/AttributeValues'
          description: With `include=attributes`, its value of each attribute or null.
      examples:
      - clusters:
        - cluster: 0
          k: 1
          size: 6
        - cluster: 1
          k: 2
          size: 3
        degree: 3.0
        index: 3
        name: null
        node: d
        objective: ncut
    NodeId:
      type:
      - string
      - number
    NodeList:
      type: object
      description: Nodes and their attributes.
      required:
      - nodes
      properties:
        nodes:
          type: array
          items:
            $ref: '#/components/schemas/NodeRecord'
    NodeRecord:
      type: object
      description: A node. Its `label` is its name, and any other key is an attribute.
      required:
      - id
      properties:
        id:
          $ref: '#/components/schemas/NodeId'
      additionalProperties:
        $ref: '#/components/schemas/Cell'
    NodesAndEdges:
      type: object
      properties:
        nodes:
          type: array
          items:
            $ref: '#/components/schemas/GivenNode'
        edges:
          type: array
          items:
            $ref: '#/components/schemas/GivenEdge'
      additionalProperties: false
    Objective:
      type: string
      description: What makes a partition good. Each objective has a dendrogram of its own.
      enum:
      - ncut
      - modularity
    Order:
      type: string
      enum:
      - nodes
      - weight
    Parent:
      type: object
      description: The cluster that a graph was made from. That graph may since have been deleted.
      required:
      - graph
      - k
      - cluster
      properties:
        graph:
          type: string
          description: The id of the graph that was cut.
        k:
          type: integer
          minimum: 0
        cluster:
          type: integer
          format: int32
          minimum: 0
        around:
          type: string
          description: The node whose neighbourhood was cut in place of the whole graph.
        within:
          type: string
          description: The steps to the cluster that was cut in place of the whole graph.
    Partition:
      type: object
      description: Exactly k clusters, none empty, with ids from 0 to k-1 that are stable across k.
      required:
      - k
      - objective
      - refine
      - balance
      - components
      - connected
      - nassoc
      - ncut
      - modularity
      - warnings
      properties:
        k:
          type: integer
          minimum: 0
        level:
          type: integer
          description: Its place among nested levels, from 0 for the coarsest.
          minimum: 0
        objective:
          type: string
          description: The objective that was used.
        refine:
          type: string
          description: The refinement that was used.
        balance:
          type: number
          format: double
          description: The balance that was used.
        components:
          type: string
          description: 'The components that were cut: `all` or `largest`.'
        connected:
          type: boolean
          description: Whether the clusters were to be connected.
        min_size:
          type: integer
          description: The size limits, where given.
          minimum: 0
        max_size:
          type: integer
          minimum: 0
        size_by:
          type: string
          description: What those limits count, unless that is nodes.
        outliers:
          type: integer
          description: With `outliers=true`, how many points belong to no group.
          minimum: 0
        moved:
          type: integer
          description: How many nodes that had a given label are now in another cluster.
          minimum: 0
        moves:
          type: array
          items:
            $ref: '#/components/schemas/Moves'
          description: Between which clusters the nodes with a given label moved. These are the 50 largest groups.
        moved_nodes:
          type: array
          items:
            $ref: '#/components/schemas/MovedNode'
          description: With `include=moves`, every node that has moved or had no label.
        gone:
          type: array
          items:
            type: string
          description: After an update, the given labels that no node has any more.
        nassoc:
          type: number
          format: double
          description: The sum of the clusters' associations. Higher is better.
        ncut:
          type: number
          format: double
          description: The normalized cut, k - nassoc. Lower is better.
        modularity:
          type: number
          format: double
        clusters:
          type: array
          items:
            $ref: '#/components/schemas/Cluster'
          description: The clusters in order of id, or with `top` only the largest.
        rest:
          $ref: '#/components/schemas/Rest'
        nodes:
          type: array
          items:
            type: string
          description: Every node's id.
        names:
          type: array
          items:
            type: string
          description: Every node's display label, or its id where the file has none.
        labels:
          type: array
          items:
            type:
            - integer
            - 'null'
            format: int32
            minimum: 0
          description: The cluster of `nodes[i]`; null outside the component that was cut, and for an outlier.
        strength:
          type: array
          items:
            type:
            - number
            - 'null'
            format: double
          description: The share of the weight of `nodes[i]` that lies in its own cluster; null where the label is.
        attributes:
          $ref: '#/components/schemas/AttributeColumns'
          description: For each attribute, the value of `nodes[i]` or null.
        profile:
          $ref: '#/components/schemas/Profile'
        links:
          type: array
          items:
            $ref: '#/components/schemas/Link'
          description: Each pair of listed clusters that share an edge, once.
        merges:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          description: How the listed clusters would merge further, as in a dendrogram whose leaf i is the i-th of them.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
      examples:
      - balance: 0.0
        clusters:
        - association: 0.8571
          connected: true
          cut: 1.0
          id: 0
          size: 3
          top_nodes:
          - c
          - a
          - b
          volume: 7.0
        - association: 0.8571
          connected: true
          cut: 1.0
          id: 1
          size: 3
          top_nodes:
          - d
          - e
          - f
          volume: 7.0
        components: all
        connected: false
        k: 2
        labels:
        - 0
        - 0
        - 0
        - 1
        - 1
        - 1
        modularity: 0.3571
        nassoc: 1.7143
        ncut: 0.2857
        nodes:
        - a
        - b
        - c
        - d
        - e
        - f
        objective: ncut
        refine: nodes
        warnings: []
    Partitions:
      type: object
      description: Several partitions, each the same as when asked for alone, or nested levels.
      required:
      - partitions
      - flows
      - agreement
      properties:
        partitions:
          type: array
          items:
            $ref: '#/components/schemas/Partition'
          description: The partitions, in the order of the request's `k`. Levels go from coarse to fine.
        flows:
          type: array
          items:
            $ref: '#/components/schemas/Flow'
          description: The flows from each partition to the next.
        agreement:
          type: array
          items:
            $ref: '#/components/schemas/Agreement'
          description: The agreement of each partition with the next, over all clusters whatever `top` is.
      examples:
      - agreement:
        - ari: 0.0
          from_k: 1
          nested: 1.0
          to_k: 2
        flows:
        - from: 0
          from_k: 1
          size: 3
          to: 0
          to_k: 2
        - from: 0
          from_k: 1
          size: 3
          to: 1
          to_k: 2
        partitions:
        - balance: 0.0
          components: all
          connected: false
          k: 1
          modularity: 0.0
          nassoc: 1.0
          ncut: 0.0
          objective: ncut
          refine: nodes
          warnings: []
        - balance: 0.0
          components: all
          connected: false
          k: 2
          modularity: 0.3571
          nassoc: 1.7143
          ncut: 0.2857
          objective: ncut
          refine: nodes
          warnings: []
    Peak:
      type: object
      required:
      - k
      - curvature
      properties:
        k:
          type: integer
          minimum: 0
        curvature:
          type: number
          format: double
    PointList:
      type: object
      description: Points. An upload of them needs `kind=points`.
      required:
      - points
      properties:
        ids:
          type: array
          items:
            $ref: '#/components/schemas/NodeId'
          description: The id of each point. The default is its row number from 0.
        points:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          description: The coordinates of each point.
    Points:
      type: object
      description: The points as they were read, in the same order as a partition's `labels`.
      required:
      - ids
      - points
      properties:
        ids:
          type: array
          items:
            type: string
        points:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
      examples:
      - ids:
        - a
        - b
        points:
        - - 0.5
          - 2.0
        - - 1.5
          - -1.0
    Problem:
      type: object
      description: An error, as RFC 9457 describes it.
      required:
      - type
      - title
      - status
      - code
      - detail
      - remedies
      - choices
      properties:
        type:
          type: string
        title:
          type: string
          description: The name of the status.
        status:
          type: integer
          format: int32
          minimum: 0
        code:
          type: string
          description: A stable name for programs.
        detail:
          type: string
          description: The cause and the way out, for people.
        remedies:
          type: array
          items:
            $ref: '#/components/schemas/Remedy'
          description: What `detail` suggests for the parameters, in its order.
        choices:
          type: array
          items:
            type: object
            additionalProperties:
              type: string
            propertyNames:
              type: string
          description: Each whole way out, as parameters to add to the request, the likeliest first.
        line:
          type: integer
          format: int64
          description: The line or row of the file that is at fault, from 1.
          minimum: 0
        columns:
          type: array
          items:
            type: string
          description: |-
            Where an upload names a column that its table lacks: the first 1,000 that it has, each by its name or else by
            its position from 1.
      examples:
      - choices: []
        code: unknown_parameter
        detail: unknown parameter "limt"; this route takes limit, after
        remedies:
        - parameter: limt
          value: null
        status: 400
        title: Bad Request
        type: about:blank
    Profile:
      type: object
      description: What sets each cluster apart. What chance explains is left out.
      required:
      - k
      - agreement
      - clusters
      properties:
        k:
          type: integer
          minimum: 0
        agreement:
          type: object
          description: |-
            For each attribute of categories, its adjusted mutual information with the clusters: 1 if they are the
            same groups, and about 0 by chance. Only nodes with a cluster and a value count.
          additionalProperties:
            type: number
            format: double
          propertyNames:
            type: string
        clusters:
          type: array
          items:
            $ref: '#/components/schemas/ClusterProfile'
          description: The clusters in order of id, or with `top` only the largest.
      examples:
      - agreement:
          team: 0.91
        clusters:
        - id: 0
          size: 20
          title: Legal, high age
          traits:
          - column: team
            count: 19
            overall: 0.1
            score: 0.94
            share: 0.95
            value: Legal
          - column: age
            count: 20
            mean: 58.1
            overall: 38.0
            score: 0.61
          words: []
        - id: 1
          size: 180
          title: low age
          traits:
          - column: age
            count: 180
            mean: 35.8
            overall: 38.0
            score: 0.61
          words: []
        k: 2
    Refine:
      type: string
      description: How much work goes into lowering a cut. Without balance, none cuts more than the one before.
      enum:
      - none
      - nodes
      - multilevel
      - best
    Remedy:
      type: object
      description: A change to the request that may mend an error, or what a warning is about.
      required:
      - parameter
      - value
      properties:
        parameter:
          type: string
          description: The parameter to change, such as `bad_edges`.
        value:
          type:
          - string
          - 'null'
          description: The value to try. There is none where the user must choose one, or leave the parameter out.
    Rest:
      type: object
      description: The clusters that `top` left out, taken together. Absent when it left out none.
      required:
      - clusters
      - size
      - volume
      properties:
        clusters:
          type: integer
          minimum: 0
        size:
          type: integer
          minimum: 0
        volume:
          type: number
          format: double
    Scope:
      type: string
      description: Which nodes are clustered.
      enum:
      - all
      - largest
    Select:
      type: string
      description: The curve that `auto` takes its k from.
      enum:
      - unrefined
      - refined
      - codelength
    Space:
      type: object
      description: A space, and what it stores.
      required:
      - name
      - stored_bytes
      - quota_bytes
      - graph_count
      - alias_count
      properties:
        name:
          type: string
          description: It is `default` for a key without a space, and on a server without keys.
        stored_bytes:
          type: integer
          format: int64
          description: The sum of its graphs' `stored_bytes`, and 256 for each alias.
          minimum: 0
        quota_bytes:
          type:
          - integer
          - 'null'
          format: int64
          description: The most that it may store, or null if there is no limit.
          minimum: 0
        graph_count:
          type: integer
          format: int64
          minimum: 0
        alias_count:
          type: integer
          format: int64
          minimum: 0
      examples:
      - alias_count: 1
        graph_count: 3
        name: search-team
        quota_bytes: 1073741824
        stored_bytes: 48213
    TextExport:
      oneOf:
      - allOf:
        - type: string
        type: string
      type:
      - string
      description: Any text, given in place of the JSON.
    Timings:
      type: object
      required:
      - read_ms
      - build_ms
      properties:
        read_ms:
          type: number
          format: double
          description: The time from the file's first byte to the graph or the points in memory.
        search_ms:
          type: number
          format: double
          description: The time from the points to their graph. It is there once their neighbours are found.
        build_ms:
          type:
          - number
          - 'null'
          format: double
          description: The time from the graph in memory to the hierarchy of its default objective; null until then.
    Trait:
      type: object
      description: A category, a word or a mean. Nodes without a value in the column count nowhere.
      required:
      - overall
      - count
      - score
      properties:
        column:
          type: string
          description: The attribute, unless it is a word in the names.
        value:
          type: string
          description: The category.
        word:
          type: string
          description: The word, in lower case.
        share:
          type: number
          format: double
          description: The share of the cluster's nodes that have the category or the word.
        mean:
          type: number
          format: double
          description: The mean of the cluster's numbers.
        overall:
          type: number
          format: double
          description: The same share or mean among the nodes of all clusters.
        count:
          type: integer
          format: int32
          description: How many of the cluster's nodes have the category, the word or a number.
          minimum: 0
        score:
          type: number
          format: double
          description: From 0 to 1, the size of its correlation with being in the cluster.
    TreeFormat:
      type: string
      enum:
      - json
      - scipy
      - newick
    UploadForm:
      type: object
      required:
      - file
      properties:
        file:
          type: string
          format: binary
        nodes:
          type: string
          format: binary
    Warning:
      type: object
      description: Something that was assumed or looks suspect, with what to try about it.
      required:
      - code
      - message
      - remedies
      - choices
      properties:
        code:
          type: string
          description: A stable name for programs, such as `dominant_cluster`.
        message:
          type: string
          description: The explanation for people.
        remedies:
          type: array
          items:
            $ref: '#/components/schemas/Remedy'
          description: What the message suggests, in its order. Warnings that version 0.1 stored have none.
        choices:
          type: array
          items:
            type: object
            additionalProperties:
              type: string
            propertyNames:
              type: string
          description: |-
            Each whole way out, as parameters to add to the request, the likeliest first. Warnings that
            earlier versions stored have none.
  responses:
    Problem400:
      description: '`malformed_request`, `unknown_parameter`, `repeated_parameter`, `missing_parameter`, `invalid_parameter`, `invalid_form`, `invalid_body`, `incomplete_body`, or a reading option that no file could satisfy.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem401:
      description: '`unauthorized`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem403:
      description: '`read_only_key`, `cross_site`, `foreign_host`, `default_space_only`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem404:
      description: '`route_not_found`, `graph_not_found`, `alias_not_found`, `cluster_not_found`, `node_not_found`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem406:
      description: '`not_acceptable`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem408:
      description: '`request_timeout`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem409:
      description: '`not_ready`, `build_failed`, `damaged_attributes`, `graph_aliased`.'
      headers:
        Retry-After:
          schema:
            type: string
          description: The seconds until it is worth trying again.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem413:
      description: '`body_too_large`, `exceeds_memory`, or another limit that the file passes.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem415:
      description: '`unsupported_content_encoding`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem422:
      description: '`k_out_of_range`, `invalid_combination`, `impossible_request`, `graph_too_large`, `no_points`, `exceeds_memory`, or the fault of an unreadable file, with its `line`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem431:
      description: '`head_too_large`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem500:
      description: '`internal`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem503:
      description: '`busy`, `no_worker`, `database_unavailable`, `shutting_down`, `outdated_server`.'
      headers:
        Retry-After:
          schema:
            type: string
          description: The seconds until it is worth trying again.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem507:
      description: '`storage_full`, `quota_exceeded`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
  securitySchemes:
    key:
      type: http
      scheme: bearer
security:
- key: []
- {}
tags:
- name: graphs
  description: Upload, list, follow and delete graphs, and set their nodes' attributes.
- name: results
  description: What a ready graph gives. One request gives the same bytes for as long as any attributes that it uses stay, so each answer to a GET has an `ETag`. `HEAD` tells its length, and one `Range` of its bytes, as in `bytes=0-99`, gets 206, or 416 `range_not_satisfiable`.
- name: spaces
  description: A key sees only the graphs and aliases of its own space. An alias stands for a graph on every route, as `@NAME` in the place of its id.
- name: operations
  description: Health and metrics.
