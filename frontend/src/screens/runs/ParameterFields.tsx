import { CheckField, NumberField, SelectField, TextField } from "../../ui/fields";
import { capitalised } from "../../ui/words";

/** The part of JSON Schema in which the registry describes a method's parameters. */
interface Property {
  type?: string;
  description?: string;
  default?: unknown;
  enum?: unknown[];
  anyOf?: Property[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
}

/** What the user has entered, by parameter. One that is absent or blank keeps its default. */
export type Entries = Record<string, string | boolean>;

type Schema = Record<string, unknown>;

function propertiesOf(schema: Schema): [string, Property][] {
  return Object.entries((schema.properties ?? {}) as Record<string, Property>).map(([name, property]) => [
    name,
    { ...property.anyOf?.find((branch) => branch.type !== "null"), ...property },
  ]);
}

export const hasParameters = (schema: Schema) => propertiesOf(schema).length > 0;

export function parametersFrom(schema: Schema, entries: Entries): Record<string, unknown> {
  return Object.fromEntries(
    propertiesOf(schema).flatMap(([name, { type }]) => {
      const entry = entries[name] ?? "";
      return entry === "" ? [] : [[name, typeof entry === "string" && type !== "string" ? parsed(entry) : entry]];
    }),
  );
}

export function entriesFrom(parameters: Record<string, unknown>): Entries {
  const entry = (value: unknown) => (typeof value === "boolean" ? value : shown(value));
  return Object.fromEntries(Object.entries(parameters).map(([name, value]) => [name, entry(value)]));
}

/** Text that is not JSON goes to the server as it is, which names the fault. */
function parsed(text: string): unknown {
  if (Number.isFinite(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

const shown = (value: unknown) => (value == null ? "" : typeof value === "string" ? value : JSON.stringify(value));

interface ParameterFieldsProps {
  schema: Schema;
  entries: Entries;
  onChange: (entries: Entries) => void;
}

export function ParameterFields({ schema, entries, onChange }: ParameterFieldsProps) {
  return propertiesOf(schema).map(([name, property]) => (
    <Parameter
      key={name}
      name={name}
      property={property}
      entry={entries[name]}
      onChange={(entry) => onChange({ ...entries, [name]: entry })}
    />
  ));
}

interface ParameterProps {
  name: string;
  property: Property;
  entry: Entries[string] | undefined;
  onChange: (entry: Entries[string]) => void;
}

function Parameter({ name, property, entry, onChange }: ParameterProps) {
  const field = { label: capitalised(name.replaceAll("_", " ")), hint: property.description, onChange };
  if (property.type === "boolean") return <CheckField {...field} value={Boolean(entry ?? property.default)} />;
  const text = { ...field, value: String(entry ?? shown(property.default)) };
  if (property.enum) {
    const choices = property.enum.map((value) => [shown(value), shown(value).replaceAll("_", " ")] as const);
    return <SelectField {...text} choices={property.default == null ? [["", "automatic"], ...choices] : choices} />;
  }
  const placeholder = shown(property.default) || "automatic";
  if (property.type !== "integer" && property.type !== "number") {
    return <TextField {...text} placeholder={placeholder} />;
  }
  return (
    <NumberField
      {...text}
      required={false}
      placeholder={placeholder}
      step={property.type === "integer" ? 1 : "any"}
      min={property.minimum ?? property.exclusiveMinimum}
      max={property.maximum ?? property.exclusiveMaximum}
    />
  );
}
