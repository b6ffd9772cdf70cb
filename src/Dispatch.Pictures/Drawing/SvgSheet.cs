using System.Xml.Linq;
using Dispatch.Contracts;

namespace Dispatch.Pictures;

internal readonly record struct Dot(double X, double Y)
{
    public double DistanceTo(Dot other) => double.Hypot(X - other.X, Y - other.Y);
}

internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;
    public double Bottom => Top + Height;
}

/// <summary>An SVG page that is filled from the top down. It is built as XML, so a name is text whatever it holds.</summary>
internal sealed class SvgSheet
{
    public const double Width = 1000;
    public const double Margin = 28;
    public const string Font = "Inter, 'Segoe UI', Helvetica, Arial, sans-serif";

    /// <summary>A letter's width as a share of the font's size, in the widest of the fonts that a viewer is likely to use.</summary>
    public const double LetterWidth = 0.62;
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private readonly XElement root = new(
        Svg + "svg",
        new XAttribute("font-family", Font),
        new XAttribute("role", "img")
    );
    private double bottom = Margin;

    public SvgSheet(Theme theme, string title, string subtitle)
    {
        Theme = theme;
        root.Add(new XElement(Svg + "title", Clean(title)));
        Add("rect", null, ("width", "100%"), ("height", "100%"), ("fill", theme.Paper));
        var head = Take(50);
        Text(new Dot(head.Left, head.Top + 10), title, 21, theme.Ink, most: 70, isBold: true);
        Text(new Dot(head.Left, head.Top + 36), subtitle, 13, theme.Muted, most: 125);
    }

    public Theme Theme { get; }

    public static string Amount(double value) => value.ToString(Math.Abs(value) < 1 ? "0.####" : "#,0.##");

    public static string Counted(int count, string noun) => $"{count:#,0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The next free strip of the page.</summary>
    public Box Take(double height) => new(Margin, (bottom += height) - height, Width - 2 * Margin, height);

    public void Heading(string text, string note = "")
    {
        var strip = Take(40);
        Text(new Dot(strip.Left, strip.Bottom - 12), text, 14, Theme.Ink, most: 60, isBold: true);
        if (note.Length > 0)
            Text(new Dot(strip.Right, strip.Bottom - 12), note, 12, Theme.Muted, "end", most: 100);
    }

    /// <summary>Centred on the point's height. Text that is cut short keeps its whole self as a tooltip.</summary>
    public void Text(
        Dot at,
        string text,
        double size,
        string ink,
        string anchor = "start",
        int most = 40,
        bool isBold = false
    )
    {
        var letters = Clean(text).EnumerateRunes().ToArray();
        var element = Add(
            "text",
            letters.Length > most ? text : null,
            ("x", at.X),
            ("y", at.Y + 0.35 * size),
            ("font-size", size),
            ("fill", ink),
            ("text-anchor", anchor),
            ("font-weight", isBold ? "600" : null)
        );
        element.Add(letters.Length > most ? string.Concat(letters.Take(most - 1)) + "…" : string.Concat(letters));
    }

    /// <summary>A name on a map, with a rim that keeps it readable over lines.</summary>
    public void Label(Dot at, string name)
    {
        Text(at, name, 10.5, Theme.Ink, "middle", most: 20);
        ((XElement)root.LastNode!).Add(
            new XAttribute("stroke", Theme.Paper),
            new XAttribute("stroke-width", 3),
            new XAttribute("paint-order", "stroke")
        );
    }

    public void Rectangle(Box box, string fill, string? tooltip = null, string? outline = null, double opacity = 1) =>
        Add(
            "rect",
            tooltip,
            ("x", box.Left),
            ("y", box.Top),
            ("width", box.Width),
            ("height", box.Height),
            ("fill", fill),
            ("stroke", outline),
            ("opacity", opacity < 1 ? opacity : null)
        );

    public void Circle(Dot centre, double radius, string fill, string? tooltip = null, string? outline = null) =>
        Add(
            "circle",
            tooltip,
            ("cx", centre.X),
            ("cy", centre.Y),
            ("r", radius),
            ("fill", fill),
            ("stroke", outline),
            ("stroke-width", outline is null ? null : 1.5)
        );

    public void Line(
        IEnumerable<Dot> dots,
        string ink,
        double width,
        string? tooltip = null,
        double opacity = 1,
        string fill = "none"
    ) =>
        Add(
            "polyline",
            tooltip,
            ("points", string.Join(' ', dots.Select(dot => $"{dot.X:0.#},{dot.Y:0.#}"))),
            ("fill", fill),
            ("stroke", ink),
            ("stroke-width", width),
            ("stroke-linejoin", "round"),
            ("opacity", opacity < 1 ? opacity : null)
        );

    /// <summary>Takes in another SVG, whose ids are renamed so that they cannot meet those of an earlier one.</summary>
    public void Embed(string svg, Box box)
    {
        var prefix = $"at{box.Top:0}-";
        var inner = XElement.Parse(svg.Replace(" id=\"", $" id=\"{prefix}").Replace("url(#", $"url(#{prefix}"));
        Add("g", null, ("transform", $"translate({box.Left:0.#} {box.Top:0.#})")).Add(inner.Elements());
    }

    public override string ToString()
    {
        var height = Math.Ceiling(bottom + Margin / 2);
        root.SetAttributeValue("viewBox", $"0 0 {Width} {height}");
        root.SetAttributeValue("width", Width);
        root.SetAttributeValue("height", height);
        return root.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    /// <summary>XML has no way to hold control characters, or the last two of the basic plane.</summary>
    private static string Clean(string text) =>
        Names.Printable(text).Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD');

    private XElement Add(string name, string? tooltip, params (string Name, object? Value)[] attributes)
    {
        var element = new XElement(
            Svg + name,
            attributes
                .Where(each => each.Value is not null)
                .Select(each => new XAttribute(
                    each.Name,
                    each.Value is double number ? Math.Round(number, 2) : each.Value!
                )),
            tooltip is null ? null : new XElement(Svg + "title", Clean(tooltip))
        );
        root.Add(element);
        return element;
    }
}
