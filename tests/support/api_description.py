"""docs/openapi.yaml, for tests that compare the API with it."""

import json

import jsonschema
import yaml
from product import SOURCE

SPEC = yaml.safe_load((SOURCE / "docs/openapi.yaml").read_text())
OPERATIONS = [
    (method.upper(), path, item[method]) for path, item in SPEC["paths"].items() for method in item
]


def with_nulls(schema):
    """OpenAPI 3.0's `nullable`, as JSON Schema has it."""
    if not isinstance(schema, dict):
        return schema
    plain_schema = {key: with_nulls(value) for key, value in schema.items()}
    return {"anyOf": [{"type": "null"}, plain_schema]} if schema.get("nullable") else plain_schema


def assert_as_described(method, template, response):
    responses = SPEC["paths"][template][method.lower()]["responses"]
    described = responses[str(response.status)].get("content", {None: {}})
    kind = response.headers.get_content_type() if "Content-Type" in response.headers else None
    assert kind in described
    if kind == "application/json":
        schema = {**described[kind]["schema"], "components": SPEC["components"]}
        jsonschema.validate(json.loads(response.body), with_nulls(schema))
