using Dispatch.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Dispatch.Tests.Architecture;

/// <summary>The habits of writing that neither the formatter nor the analyzers hold.</summary>
public class StyleTests
{
    private const int Columns = 120;

    private static readonly Dictionary<string, Func<SyntaxNode, bool>> Faults = new()
    {
        ["several assignments in a tuple"] = IsPackedAssignment,
        ["several variables in a declaration"] = IsPackedDeclaration,
        ["an assignment inside an expression"] = IsHiddenAssignment,
        ["a ternary inside a ternary"] = IsNestedTernary,
    };

    [Fact]
    public void Each_statement_does_one_thing()
    {
        var files = Repository.CodeIn("src", "simulators", "tests");

        var faults = files.SelectMany(file => FaultsIn(File.ReadAllText(file)).Select(fault => $"{file}:{fault}"));

        Assert.Equal("", string.Join('\n', faults));
    }

    [Theory]
    [InlineData("(a, b) = (1, 2);", "1: several assignments in a tuple")]
    [InlineData("var (a, b) = (1, 2);", "1: several assignments in a tuple")]
    [InlineData("int a = 1, b = 2;", "1: several variables in a declaration")]
    [InlineData("if ((a += 1) > 2) Go();", "1: an assignment inside an expression")]
    [InlineData("a = b ? 1 : (c ? 2 : 3);", "1: a ternary inside a ternary")]
    [InlineData("(a, b) = (b, a);", null)]
    [InlineData("var (a, b) = pair;", null)]
    public void A_fault_is_found_and_its_harmless_twin_is_not(string code, string? fault) =>
        Assert.Equal(fault, FaultsIn(code).SingleOrDefault());

    /// <summary>The formatter leaves comments and strings as they are.</summary>
    [Fact]
    public void No_line_of_the_source_is_too_long()
    {
        var tooLong =
            from file in Repository.CodeIn("src", "simulators")
            from line in File.ReadLines(file).Index()
            where line.Item.Length > Columns
            select $"{file}:{line.Index + 1}";

        Assert.Equal("", string.Join('\n', tooLong));
    }

    private static IEnumerable<string> FaultsIn(string code) =>
        from node in CSharpSyntaxTree.ParseText(code).GetRoot().DescendantNodes()
        from fault in Faults
        where fault.Value(node)
        select $"{node.GetLocation().GetLineSpan().StartLinePosition.Line + 1}: {fault.Key}";

    private static bool IsPackedAssignment(SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax { Left: TupleExpressionSyntax left, Right: TupleExpressionSyntax right } =>
                !IsSwap(left, right),
            AssignmentExpressionSyntax { Left: DeclarationExpressionSyntax, Right: TupleExpressionSyntax } => true,
            _ => false,
        };

    private static bool IsSwap(TupleExpressionSyntax left, TupleExpressionSyntax right)
    {
        var targets = left.Arguments.Select(part => part.ToString());
        var values = right.Arguments.Select(part => part.ToString());
        return left.Arguments.Count == 2 && targets.SequenceEqual(values.Reverse());
    }

    private static bool IsPackedDeclaration(SyntaxNode node) =>
        node is VariableDeclarationSyntax { Variables.Count: > 1, Parent: not ForStatementSyntax };

    private static bool IsHiddenAssignment(SyntaxNode node) =>
        node is AssignmentExpressionSyntax
        && node.Parent switch
        {
            ExpressionStatementSyntax or InitializerExpressionSyntax => false,
            ArrowExpressionClauseSyntax or LambdaExpressionSyntax => false,
            ForStatementSyntax loop => loop.Condition == node,
            ReturnStatementSyntax => !node.IsKind(SyntaxKind.CoalesceAssignmentExpression),
            _ => true,
        };

    private static bool IsNestedTernary(SyntaxNode node) =>
        node is ConditionalExpressionSyntax
        && node.Ancestors().First(outer => outer is not ParenthesizedExpressionSyntax) is ConditionalExpressionSyntax;
}
