/**
 * The project's own rule for `deno lint`: outside the tests, a line that stores a value does not use that value too.
 */

type Store = Deno.lint.AssignmentExpression | Deno.lint.UpdateExpression;

/** Whether the value of an expression is thrown away. */
function isDiscarded(node: Store | Deno.lint.SequenceExpression): boolean {
  const { parent } = node;
  if (parent.type === "SequenceExpression") return isDiscarded(parent);
  if (parent.type === "ForStatement") return parent.test !== node;
  return parent.type === "ExpressionStatement";
}

/** Whether a plain assignment is all that a callback does, as in `worker.onmessage = () => isReady = true`. */
function isWholeCallback(node: Store): boolean {
  return node.operator === "=" && node.parent.type === "ArrowFunctionExpression";
}

/** Whether a step of a counter is an index, as in `list[count++] = x`, which every reader knows. */
function isIndex(node: Store): boolean {
  return node.type === "UpdateExpression" && node.parent.type === "MemberExpression" && node.parent.property === node;
}

const PLUGIN: Deno.lint.Plugin = {
  name: "circlesieve",
  rules: {
    "no-assignment-as-value": {
      create(context: Deno.lint.RuleContext): Deno.lint.LintVisitor {
        if (/_test\.ts$|tests[\\/](?:support|hosts|packaged)[\\/]/.test(context.filename)) return {};
        function check(node: Store): void {
          if (isDiscarded(node) || isWholeCallback(node) || isIndex(node)) return;
          context.report({ node, message: "An assignment is used as a value", hint: "Give it a statement of its own" });
        }
        return { AssignmentExpression: check, UpdateExpression: check };
      },
    },
  },
};

export default PLUGIN;
