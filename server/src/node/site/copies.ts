import fs from 'node:fs';
import path from 'node:path';
import type { Document } from '../../catalog/document';
import type { FoundFile } from '../../catalog/files';
import { partsOfLink } from '../../catalog/links';
import { describeError } from '../../files/file-system';
import { isInside, relativePath } from '../../files/paths';
import { segmentOf } from '../../render/site/addresses';
import { fingerprint } from '../../shared/html';
import { realPath, statOf } from '../disk';
import type { Publication } from './publication';
import type { SiteFolder } from './site-folder';
import { objectionToSvg } from './svg';

const IMAGE = /\.(?:png|jpe?g|gif|webp|avif|svg)$/i;
/** Browsers run scripts in HTML and any XML. Servers may run `.php` and the like, even as `a.php.txt`. */
const RUNS_SCRIPTS =
  /\.(?:[sxp]?html?|xht|mht(?:ml)?|hta|svgz|xml|xsd|xslt?|wsdl|wadl|dtd|rdf|rss|atom|mml|kml|[cm]?js|swf|wasm)$|\.(?:php\d?|phar|cgi|pl|aspx?|jspx?|cfm)(?:\.|$)/i;
/** If a server does not know a file's extension, the browser guesses the type from its first bytes. */
const STARTS_AS_MARKUP = /^(?:\xef\xbb\xbf)?\s*</;
const KNOWN_AS_TEXT = /\.(?:txt|md|csv|json|ya?ml)$/i;

function read(file: string, what: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    throw new Error(`the ${what} ${relativePath(process.cwd(), file)} cannot be read: ${describeError(error)}`, {
      cause: error,
    });
  }
}

/** Copies the images and files that pages name into the site, and says which it leaves out. */
export class Copies {
  private readonly objections = new Map<string, string | undefined>();
  private readonly said = new Set<string>();

  constructor(
    private readonly publication: Publication,
    private readonly folder: SiteFolder,
  ) {}

  /** Copies an image, and returns its path in the site. */
  image(document: Document, written: string): string | undefined {
    const { roots, catalog } = this.publication;
    const local = partsOfLink(written).path;
    const home =
      (local.startsWith('/') && roots.find((root) => isInside(document.id, root))) || path.dirname(document.id);
    const file =
      (!local.startsWith('/') && catalog.files?.find(document, local)?.id) || realPath(path.join(home, local));
    const objection =
      this.objectionToPlace(file) ?? (IMAGE.test(file) ? this.objectionToContent(file) : 'it is no image');
    if (objection) return this.leaveOut(document, `image ${written}`, objection);
    return this.copy(file, `images/${this.nameOf(file)}${path.extname(file).toLowerCase()}`, 'image');
  }

  /** Copies a linked file. It keeps its name, since readers download it under that name. */
  attachment(document: Document, href: string, { id: file, isFolder }: FoundFile): string | undefined {
    const objection = isFolder ? 'it is a folder' : (this.objectionToPlace(file) ?? this.objectionToFile(file));
    if (objection) return this.leaveOut(document, `link to ${href}`, objection);
    const { name, ext } = path.parse(file);
    return this.copy(
      file,
      `files/${this.nameOf(file)}/${segmentOf(name.normalize())}${ext && `.${segmentOf(ext.slice(1))}`}`,
      'file',
    );
  }

  leaveOut(document: Document, what: string, reason: string): undefined {
    const note = `${relativePath(process.cwd(), document.id)}: left out the ${what}, as ${reason}`;
    if (this.said.size < this.said.add(note).size) this.publication.onNote(note);
  }

  private rootOf(file: string): string | undefined {
    return this.publication.roots.find((root) => isInside(file, root));
  }

  private nameOf(file: string): string {
    const root = this.rootOf(file)!;
    return fingerprint(`${this.publication.roots.indexOf(root)}/${relativePath(root, file)}`);
  }

  private copy(file: string, target: string, what: string): string {
    if (!this.folder.has(target)) this.folder.add(target, read(file, what));
    return target;
  }

  private objectionToPlace(file: string): string | undefined {
    if (this.rootOf(file) === undefined) return 'it lies outside the catalog';
    return statOf(file)?.isFile() ? undefined : 'there is no such file';
  }

  private objectionToFile(file: string): string | undefined {
    if (/(?:^|\/)\./.test(relativePath(this.rootOf(file)!, file))) return 'the file is hidden';
    if (this.publication.isIgnored(file)) return 'the file is ignored';
    return RUNS_SCRIPTS.test(path.basename(file))
      ? 'a file of this type can run a script'
      : this.objectionToContent(file);
  }

  private objectionToContent(file: string): string | undefined {
    if (this.objections.has(file)) return this.objections.get(file);
    let objection: string | undefined;
    if (/\.svg$/i.test(file)) objection = objectionToSvg(read(file, 'image'));
    else if (
      !IMAGE.test(file) &&
      !KNOWN_AS_TEXT.test(file) &&
      STARTS_AS_MARKUP.test(read(file, 'file').toString('latin1', 0, 1024))
    )
      objection = 'it starts like a page, which can run a script';
    this.objections.set(file, objection);
    return objection;
  }
}
