import * as vscode from 'vscode';
import type { Change, Correction } from './changes';
import { survives } from './changes';
import { MARKDOWN_LINES, startOfMarkup, startTagOfLast, SYNOPSIS_END, tagsIn, XML_LINES } from './tags';

const ENTER = /^\r?\n([ \t]*)(?:\r?\n[ \t]*)?$/;
/** The last key of an end tag. It comes with the start of its line when VS Code outdents that. */
const END_OF_TAG = /^(?:[ \t]*(?:\]\]>)?<\/[^<>]+)?>$/;

const indentOf = (text: string): string => /^[ \t]*/.exec(text)![0];

/** The indentation up to the next tab stop. */
function deeper(indent: string, unit: string): string {
  return indent.includes('\t') ? indent + unit : indent + unit.slice(indent.length % unit.length);
}

/**
 * Notes the lines that VS Code should have indented otherwise. It skips its rules for indentation when its colouring
 * lags behind the keys, as on a busy machine, and the rules cannot match an end tag to its start tag.
 */
export class Indents {
  /** Each covers the indentation that a line got, and has the one that it should get. */
  corrections: Correction[] = [];

  constructor(private readonly document: vscode.TextDocument) {}

  /** Follows the changes of one event, which come last first. `unit` is one level of indentation; without it, no new line is noted. */
  follow(changes: readonly Change[], unit: string | undefined): void {
    const before = this.corrections.map((each) => ({ ...each }));
    for (const change of changes) this.corrections = this.corrections.filter((each) => survives(each, change));
    if (unit === undefined) return;
    for (const { rangeOffset, rangeLength, text, start } of changes) {
      const indent = ENTER.exec(text)?.[1];
      const ofBlankLine = before.find(({ end }) => end === rangeOffset + rangeLength);
      if (indent !== undefined) this.afterEnter(start, indent, unit, ofBlankLine);
      else if (END_OF_TAG.test(text)) this.afterEndTag(start + text.length);
    }
  }

  private afterEnter(offset: number, actual: string, unit: string, ofBlankLine: Correction | undefined): void {
    const { line } = this.document.positionAt(offset);
    const above = this.corrected(line);
    const inherited = ofBlankLine ?? this.correctionOf(line);
    let wanted = inherited ? inherited.text + actual.slice(inherited.end - inherited.start) : actual;
    if (this.isMarkdown && SYNOPSIS_END.test(above)) wanted = '';
    else if (this.opensElement(line)) wanted = deeper(indentOf(above), unit);
    this.note(line + 1, actual, wanted);
    // VS Code leaves the indentation of a blank line if a duplicate stood after it.
    if (ofBlankLine && above.trim() === '') this.note(line, this.document.lineAt(line).text, '');
  }

  private opensElement(line: number): boolean {
    const markup = this.patterns.opens.test(this.corrected(line)) ? this.markupUpTo(line, line) : undefined;
    const last = markup && tagsIn(markup.text).at(-1);
    return last ? !last.isEnd && /^(?:<!\[CDATA\[)?\s*$/.test(markup.text.slice(last.end)) : false;
  }

  private afterEndTag(offset: number): void {
    const { line, character } = this.document.positionAt(offset);
    const typed = this.document.lineAt(line).text.slice(0, character);
    const markup =
      this.patterns.closes.exec(typed)?.[0] === typed ? this.markupUpTo(line, line - 1, offset) : undefined;
    const tags = markup ? tagsIn(markup.text) : [];
    const startTag = markup && tags.at(-1)?.end === markup.text.length ? startTagOfLast(tags) : undefined;
    if (!startTag) return;
    const startLine = this.document.positionAt(markup!.start + startTag.start).line;
    this.note(line, indentOf(typed), indentOf(this.corrected(startLine)));
  }

  /** The XML up to the end of a line, or up to `end`. In Markdown, it must be open at the end of `openAt`. */
  private markupUpTo(line: number, openAt: number, end?: number): { start: number; text: string } | undefined {
    const { document } = this;
    const first = this.isMarkdown ? startOfMarkup((each) => this.corrected(each), openAt) : 0;
    if (first === undefined) return undefined;
    const start = this.startOf(first);
    const last = document.positionAt(end ?? this.startOf(line) + document.lineAt(line).text.length);
    return { start, text: document.getText(new vscode.Range(document.positionAt(start), last)) };
  }

  private note(line: number, actual: string, wanted: string): void {
    const start = this.startOf(line);
    this.corrections = this.corrections.filter((each) => each.start !== start);
    if (wanted !== actual) this.corrections.push({ start, end: start + actual.length, text: wanted });
  }

  /** A line's text as it will be once it is corrected. */
  private corrected(line: number): string {
    const { text } = this.document.lineAt(line);
    const correction = this.correctionOf(line);
    return correction ? correction.text + text.slice(correction.end - correction.start) : text;
  }

  private correctionOf(line: number): Correction | undefined {
    const start = this.corrections.length > 0 ? this.startOf(line) : undefined;
    return this.corrections.find((each) => each.start === start);
  }

  private startOf(line: number): number {
    return this.document.offsetAt(new vscode.Position(line, 0));
  }

  private get isMarkdown(): boolean {
    return this.document.languageId === 'markdown';
  }

  private get patterns(): typeof XML_LINES {
    return this.isMarkdown ? MARKDOWN_LINES : XML_LINES;
  }
}
