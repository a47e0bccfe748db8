/** The README as the extension's page. That page has no files beside it, so no link on it may be relative. */

const RELATIVE = /(!?)\[([^\]]*)\]\((?![a-z]+:|#)([^)]*)\)/g;

/** The web address for package.json's `repository`, in any of npm's spellings. */
function homeOf(repository) {
  return (repository.url ?? repository)
    .replace(/^(?:github:)?(?=[\w.-]+\/[\w.-]+$)/, 'https://github.com/')
    .replace(/^gitlab:/, 'https://gitlab.com/')
    .replace(/^(?:git\+)?(?:(?:ssh|git|https):\/\/)?(?:git@)?([^/:]+)[:/](?!\/)/, 'https://$1/')
    .replace(/(?:\.git)?\/?$/, '');
}

/** Without a repository, the pictures are left out, and a link becomes its text. GitHub and GitLab share these paths. */
export function extensionPage(readme, repository) {
  const page = readme.replace(RELATIVE, (_, mark, text, path) => {
    if (!repository) return mark ? '' : text;
    return `${mark}[${text}](${homeOf(repository)}/${mark ? 'raw' : 'blob'}/HEAD/${path})`;
  });
  return repository
    ? page
    : `${page.replace(/\n{3,}/g, '\n\n')}\nThese pages are in the \`docs\` folder of the source.\n`;
}
