import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { closeSync, openSync, readSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Oid } from '../../model/objects.ts';
import type { Git } from '../process.ts';
import type { Repository } from '../repository.ts';
import { decodeLoose, encodeLoose, LOOSE_HEADER_BYTES, looseSize, type GitObject } from './format.ts';

/** A temporary object directory on top of the repository's. What git writes here vanishes unless it is packed. */
export class Quarantine {
  /** Other temporary files may live here too, and go when the quarantine does. */
  readonly directory = mkdtempSync(join(tmpdir(), 'git-replant-'));
  private readonly objects = join(this.directory, 'objects');
  private opened: Git | undefined;

  constructor(private readonly repo: Repository) {}

  get git(): Git {
    return this.open();
  }

  write(oid: Oid, object: GitObject): void {
    this.open();
    if (this.has(oid)) return;
    mkdirSync(join(this.objects, oid.slice(0, 2)), { recursive: true });
    writeFileSync(this.pathOf(oid), encodeLoose(object));
  }

  has(oid: Oid): boolean {
    return this.opened !== undefined && existsSync(this.pathOf(oid));
  }

  read(oid: Oid): GitObject | undefined {
    return this.has(oid) ? decodeLoose(readFileSync(this.pathOf(oid))) : undefined;
  }

  sizeOf(oid: Oid): number | undefined {
    if (!this.has(oid)) return undefined;
    const start = Buffer.alloc(LOOSE_HEADER_BYTES);
    const file = openSync(this.pathOf(oid), 'r');
    try {
      return looseSize(start.subarray(0, readSync(file, start)));
    } finally {
      closeSync(file);
    }
  }

  list(): Set<Oid> {
    const fanOut = this.opened ? readdirSync(this.objects).filter((name) => name.length === 2) : [];
    return new Set(fanOut.flatMap((prefix) => readdirSync(join(this.objects, prefix)).map((rest) => prefix + rest)));
  }

  /** In a partial clone, git fetches missing objects into packs here. New trees may depend on them, so they stay. */
  keepFetchedPacks(): void {
    if (!this.opened) return;
    const from = join(this.objects, 'pack');
    const files = readdirSync(from).filter((name) => /^pack-\w+\.(?:pack|promisor|rev|idx)$/.test(name));
    // git notices a pack by its index, so that goes last.
    for (const name of files.sort((a, b) => Number(a.endsWith('.idx')) - Number(b.endsWith('.idx')))) {
      const target = join(this.repo.objectDir, 'pack', name);
      if (existsSync(target)) continue;
      const draft = join(this.repo.objectDir, 'pack', `tmp_${process.pid}_${name}_`);
      copyFileSync(join(from, name), draft);
      renameSync(draft, target);
    }
  }

  remove(): void {
    try {
      this.keepFetchedPacks();
    } finally {
      rmSync(this.directory, { recursive: true, force: true });
    }
  }

  private open(): Git {
    if (this.opened) return this.opened;
    mkdirSync(join(this.objects, 'info'), { recursive: true });
    mkdirSync(join(this.objects, 'pack'), { recursive: true });
    writeFileSync(join(this.objects, 'info', 'alternates'), `${this.repo.objectDir}\n`);
    this.opened = this.repo.git.with({ GIT_OBJECT_DIRECTORY: this.objects });
    return this.opened;
  }

  private pathOf(oid: Oid): string {
    return join(this.objects, oid.slice(0, 2), oid.slice(2));
  }
}
