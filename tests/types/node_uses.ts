/** The Node entry point in an Express application. Nothing runs this. */
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { convert } from "@rowstream/core/convert";
import { exportRecords } from "@rowstream/core/export";
import {
  convertFile,
  CsvParseTransform,
  CsvStringifyTransform,
  diskSpill,
  fileDestination,
  fileSource,
  JsonParseTransform,
  JsonToCsvTransform,
} from "@rowstream/core/node";
import express from "express";
import { z } from "zod";

const User = z.object({ name: z.string() });
type User = z.infer<typeof User>;
declare const cursor: AsyncIterable<User>;

express().post("/", async (req, res) => {
  await pipeline(cursor, new CsvStringifyTransform(), res);
  await pipeline(req, new JsonToCsvTransform(), fileDestination("out.csv"));
  await exportRecords(cursor, res, { format: "xlsx" });
  await exportRecords(cursor, fileDestination("out.xlsx"));
  await convert(fileSource("in.json"), { spill: diskSpill() });
  await convertFile(req, "out.csv");
});

new CsvStringifyTransform<User>({ columns: [{ value: (_, user) => user.name.trim() }] });

export async function read(): Promise<User[]> {
  const users = createReadStream("in.csv").pipe(new CsvParseTransform({ schema: User }));
  users.on("data", (user) => user.name.trim()).on("error", (error) => error.message);
  users.on("end", () => {});
  // @ts-expect-error: a User has no such key
  users.on("data", (user) => user.nmae);
  for await (const user of users) {
    user.name.trim();
    // @ts-expect-error: nor in a loop
    user.nmae;
  }
  for await (const batch of new JsonParseTransform({ batch: true })) batch.at(0);
  return await users.toArray();
}
