/**
 * The objects of one job. Under `exports/<id>/` is what stays: `job`, `outcome`, `archive` and the
 * notices. Under `work/<id>/` is what goes when it ends.
 *
 * Nothing is ever updated, so there is nothing to lock. A job runs as long as `work/<id>/running`
 * exists, and exists as long as `exports/<id>/job` does. Whoever ends or removes it deletes that
 * object and then sweeps. A step writes and then looks for that object, and sweeps if it is gone.
 * R2 is strongly consistent, so one of the two sees what the other did, and nothing stays behind.
 */
import { MIN_PART_SIZE } from "../../export/multipart.ts";
import type { Upload } from "../../export/destination.ts";
import type { ExportedFile, ExportFormat } from "../../export/options.ts";
import { abortR2Upload, r2Destination } from "../../export/r2.ts";
import type { Bucket } from "./bindings.ts";
import type { Job } from "./job.ts";
import type { Note, Notes } from "./notes.ts";

export interface Summary extends Notes {
  readonly format: ExportFormat;
  readonly rows: number;
  readonly bytes: number;
  readonly files: readonly ExportedFile[];
}

export type Outcome = ({ state: "complete" } & Summary) | { state: "failed"; error: Note };

export class JobStore {
  readonly bucket: Bucket;
  readonly #id: string;

  constructor(bucket: Bucket, id: string) {
    this.bucket = bucket;
    this.#id = id;
  }

  kept(name: string): string {
    return `exports/${this.#id}/${name}`;
  }

  work(...names: (string | number)[]): string {
    return `work/${this.#id}/${names.join("/")}`;
  }

  async find<T>(key: string): Promise<T | undefined> {
    const object = await this.bucket.get(key);
    return object ? await new Response(object.body).json() : undefined;
  }

  async read<T>(key: string): Promise<T> {
    const value = await this.find<T>(key);
    if (value === undefined) throw new Error(`${key} is missing`);
    return value;
  }

  async write(key: string, value: unknown): Promise<void> {
    await this.bucket.put(key, JSON.stringify(value));
  }

  /** Writes an object in parts. If `fill` fails, none of them stays. */
  async upload(
    key: string,
    contentType: string,
    fill: (upload: Upload) => Promise<void>,
  ): Promise<void> {
    const target = r2Destination(this.bucket, key, { partSize: MIN_PART_SIZE });
    const upload = await target.open(contentType);
    try {
      await fill(upload);
      await upload.close();
    } catch (error) {
      await upload.abort(error);
      throw error;
    }
  }

  async *list(prefix: string): AsyncGenerator<string[]> {
    let cursor: string | undefined;
    do {
      const page = await this.bucket.list({ prefix, cursor });
      if (page.objects.length > 0) yield page.objects.map(({ key }) => key);
      cursor = page.truncated ? page.cursor : undefined;
    } while (cursor !== undefined);
  }

  async start(job: Job): Promise<void> {
    await this.write(this.work("running"), true);
    await this.write(this.kept("job"), job);
  }

  async isRunning(): Promise<boolean> {
    return await this.bucket.head(this.work("running")) !== null;
  }

  /** Records a failure. An archive that got as far as the bucket is not handed out. */
  async fail(error: Note): Promise<void> {
    await this.write(this.kept("outcome"), { state: "failed", error } satisfies Outcome);
    await this.bucket.delete(this.kept("archive"));
  }

  /** Ends the work and removes its objects. */
  async stop(): Promise<void> {
    await this.bucket.delete(this.work("running"));
    await this.sweep();
  }

  async remove(): Promise<void> {
    await this.bucket.delete(this.kept("job"));
    await this.stop();
  }

  /** Removes what should be gone, now that the job has stopped. */
  async sweep(): Promise<void> {
    const uploadId = await this.find<string>(this.work("upload"));
    const archive = this.kept("archive");
    if (uploadId !== undefined && await this.bucket.head(archive) === null) {
      await abortR2Upload(this.bucket, archive, uploadId);
    }
    const isRemoved = await this.bucket.head(this.kept("job")) === null;
    for (const prefix of isRemoved ? [this.work(), this.kept("")] : [this.work()]) {
      for await (const keys of this.list(prefix)) await this.bucket.delete(keys);
    }
  }
}
