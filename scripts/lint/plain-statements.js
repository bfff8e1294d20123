// Keeps out the ways of packing several things into a line that a reader then has to unpack.

/**
 * A tuple is needed only where a later value reads an earlier target, as in a swap.
 * @type {import('eslint').Rule.RuleModule}
 */
const noPackedAssignments = {
  create(context) {
    const tokensOf = (node) =>
      ` ${context.sourceCode
        .getTokens(node)
        .map(({ value }) => value)
        .join(' ')} `;
    const check = (node, targets, values) => {
      if (targets.type !== 'ArrayPattern' || values?.type !== 'ArrayExpression') return;
      if (values.elements.some((value) => value?.type === 'SpreadElement')) return;
      const isSimultaneous = targets.elements.some(
        (target, i) =>
          target && values.elements.slice(i + 1).some((value) => tokensOf(value).includes(tokensOf(target))),
      );
      if (node.type === 'VariableDeclarator' || !isSimultaneous)
        context.report({ node, message: 'Give each of these a statement of its own.' });
    };
    const bare = (node) => (node?.type === 'TSAsExpression' ? node.expression : node);
    return {
      VariableDeclarator: (node) => check(node, node.id, bare(node.init)),
      AssignmentExpression: (node) => check(node, node.left, bare(node.right)),
    };
  },
};

/** @type {import('eslint').Linter.Config} */
export const plainStatements = {
  plugins: { statements: { rules: { 'no-packed-assignments': noPackedAssignments } } },
  rules: {
    'statements/no-packed-assignments': 'error',
    'no-restricted-syntax': [
      'error',
      {
        selector:
          'ObjectExpression > SpreadElement > ObjectExpression, :matches(ArrayExpression, CallExpression) > SpreadElement > ArrayExpression',
        message: 'Write these entries in place, without the spread.',
      },
      {
        selector: ':not(ForStatement) > VariableDeclaration[declarations.length > 1]',
        message: 'Give each of these a statement of its own.',
      },
    ],
  },
};
