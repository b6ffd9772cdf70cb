using System.Security;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;

namespace Dispatch.Contracts.Generator;

/// <summary>Turns XML docs into one line of Markdown, as a schema has it, and that line into XML docs again.</summary>
internal static class Documentation
{
    /// <summary>A symbol's summary, or a parameter's entry in its record's docs. Empty if there is none.</summary>
    public static string Of(ISymbol symbol)
    {
        var element =
            symbol is IParameterSymbol
                ? Elements(symbol.ContainingType, "param")
                    .FirstOrDefault(entry => (string?)entry.Attribute("name") == symbol.Name)
                : Elements(symbol, "summary").FirstOrDefault();
        var text = string.Concat(element?.Nodes().Select(Markdown) ?? []);
        return Regex.Replace(text, @"\s+", " ").Trim();
    }

    /// <summary>With no text there is no comment, so that the compiler asks for one.</summary>
    public static string Comment(string markdown) =>
        markdown.Length == 0 ? "" : $"/// <summary>{Xml(markdown)}</summary>";

    public static string Xml(string markdown) =>
        Regex.Replace(SecurityElement.Escape(markdown), "`(.*?)`", "<c>$1</c>");

    private static IEnumerable<XElement> Elements(ISymbol symbol, string name)
    {
        var xml = symbol.GetDocumentationCommentXml();
        return XElement.Parse($"<docs>{xml}</docs>", LoadOptions.PreserveWhitespace).Descendants(name);
    }

    private static string Markdown(XNode node)
    {
        if (node is not XElement element)
            return (node as XText)?.Value ?? "";

        // A reference to a member stands for the field of that name.
        var member = (string?)element.Attribute("cref") ?? (string?)element.Attribute("name");
        return $"`{(member is null ? element.Value : Spelling.Camel(member.Split('.').Last()))}`";
    }
}
