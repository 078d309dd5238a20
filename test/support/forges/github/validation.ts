/** Checks calls and replies against GitHub's published API description. */
import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { DESCRIPTION_FILE } from './description/install.js';

const description = JSON.parse(readFileSync(DESCRIPTION_FILE, 'utf8'), (_, node) => {
  // OpenAPI's `nullable` needs a type in ajv, and there it does not add null to an enum.
  if (node?.nullable !== true) return node;
  const { nullable, ...schema } = node;
  return node.type && !node.enum ? node : { nullable: undefined, anyOf: [{ type: 'null' }, schema], orNull: nullable };
});

function makeAjv(options) {
  const ajv = new Ajv({
    strict: false,
    validateSchema: false,
    logger: false,
    inlineRefs: false,
    code: { optimize: false },
    ...options,
  });
  addFormats(ajv);
  return ajv;
}
const forBodies = makeAjv();
const forParameters = makeAjv({ coerceTypes: true });

function resolved(node) {
  if (!node?.$ref) return node;
  const [, , section, name] = node.$ref.split('/');
  return resolved(description.components[section][name]);
}

/** A copy with each `$ref` replaced, since ajv would otherwise read the whole description. */
function inlined(node) {
  if (Array.isArray(node)) return node.map(inlined);
  if (node === null || typeof node !== 'object') return node;
  return Object.fromEntries(Object.entries(resolved(node)).map(([key, value]) => [key, inlined(value)]));
}

const validators = new Map();

function faults(ajv, schema, value, what) {
  const key = resolved(schema);
  if (!validators.has(key)) validators.set(key, ajv.compile(inlined(schema)));
  const validate = validators.get(key);
  return validate(value) ? [] : [ajv.errorsText(validate.errors, { dataVar: what })];
}

const jsonSchemaOf = (holder) => resolved(holder)?.content?.['application/json']?.schema;

const templates = Object.keys(description.paths).map((template) => ({
  template,
  pattern: new RegExp(`^${template.replace(/\{(\w+)\}/g, '(?<$1>[^/]+)').replace(/\{[^}]*\}/g, '[^/]+')}$`),
}));

/** Undefined for a call that GitHub does not have. */
export function findOperation(method, path) {
  for (const { template, pattern } of templates) {
    const match = pattern.exec(path);
    const operation = match && description.paths[template][method.toLowerCase()];
    if (!operation) continue;
    const parameters = Object.entries(match.groups ?? {}).map(([name, value]) => [name, decodeURIComponent(value)]);
    return { route: `${method} ${template}`, operation, parameters: Object.fromEntries(parameters) };
  }
  return undefined;
}

/** Stricter than GitHub, which ignores a parameter or a field that it does not know. */
export function callFaults({ method, path, query = {}, body }) {
  const found = findOperation(method, path);
  if (!found) return [`GitHub has no ${method} ${path}`];
  const declared = (found.operation.parameters ?? []).map(resolved);
  const ofParameters = Object.entries({ ...found.parameters, ...query }).flatMap(([name, value]) => {
    const parameter = declared.find((each) => each.name === name);
    return parameter ? faults(forParameters, parameter.schema, value, name) : [`unknown parameter ${name}`];
  });
  const schema = jsonSchemaOf(found.operation.requestBody);
  if (body === undefined) return found.operation.requestBody?.required ? ['the body is missing'] : ofParameters;
  if (!schema) return ['this call takes no body'];
  const unknown = Object.keys(body).filter((name) => !(name in resolved(schema).properties));
  return [
    ...ofParameters,
    ...unknown.map((name) => `unknown field ${name}`),
    ...faults(forBodies, schema, body, 'body'),
  ];
}

/** Any call can get these, so the description leaves them out of most. */
const GENERAL_STATUSES = [301, 307, 401, 404];

function replySchema({ method, path }, status) {
  const response = findOperation(method, path)?.operation.responses[status];
  if (response) return { schema: jsonSchemaOf(response) };
  return GENERAL_STATUSES.includes(status) ? { schema: description.components.schemas['basic-error'] } : undefined;
}

export function replyFaults(call, { status, body }) {
  const described = replySchema(call, status);
  if (!described) return [`this call never answers ${status}`];
  if (!described.schema) return body === undefined ? [] : ['this reply has no body'];
  return faults(forBodies, described.schema, body, 'reply');
}

const FILLERS = { integer: 0, number: 0, boolean: false, array: [] };
const TEXT_FILLERS = { uri: 'http://127.0.0.1/', 'date-time': '2020-01-01T00:00:00Z' };

function filled(reference, value) {
  const schema = resolved(reference);
  if (value === null || (value === undefined && (schema.nullable || schema.orNull))) return null;
  if (schema.orNull) return filled(schema.anyOf[1], value);
  if (schema.allOf) return schema.allOf.reduce((rest, part) => filled(part, rest), value);
  if (Array.isArray(value) && schema.items) return value.map((item) => filled(schema.items, item));
  if (schema.properties) {
    const isWanted = (name) => schema.required?.includes(name) || value?.[name] !== undefined;
    const fields = Object.entries(schema.properties).filter(([name]) => isWanted(name));
    return { ...value, ...Object.fromEntries(fields.map(([name, field]) => [name, filled(field, value?.[name])])) };
  }
  return value ?? schema.enum?.[0] ?? FILLERS[schema.type] ?? TEXT_FILLERS[schema.format] ?? '';
}

/** Adds the many required fields that the stand-in has no value for. What it gave is left as it is. */
export function withRequiredFields(call, { status, body }) {
  const schema = replySchema(call, status)?.schema;
  return schema && body !== undefined ? filled(schema, body) : body;
}
