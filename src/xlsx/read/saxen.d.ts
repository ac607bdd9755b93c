/** The part of saxen that is used. The package has no types. */
export class Parser {
  on(
    event: "openTag",
    listener: (name: string, attributes: () => Record<string, string>) => void,
  ): this;
  on(event: "closeTag", listener: (name: string, decode: unknown, wasEmpty: boolean) => void): this;
  on(event: "text" | "cdata" | "attention" | "comment", listener: (text: string) => void): this;
  on(event: "error" | "warn", listener: (error: Error) => void): this;
  write(xml: string): this;
  end(): Error | null;
}
