using System.IO.Compression;
using System.Xml.Linq;

namespace Dispatch.Tests;

/// <summary>Writes a small workbook. A cell is text, a number, a date, a time of day, null, or an error such as "#N/A".</summary>
internal static class Xlsx
{
    private const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static readonly XNamespace Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    public static byte[] Of(params (string Name, object?[][] Rows)[] sheets)
    {
        var parts = sheets
            .Select(
                (sheet, at) =>
                    (
                        $"xl/worksheets/sheet{at + 1}.xml",
                        new XElement(Main + "worksheet", new XElement(Main + "sheetData", sheet.Rows.Select(Row)))
                    )
            )
            .ToList();
        parts.Add(
            ("_rels/.rels", new XElement(Package + "Relationships", Link("book", "officeDocument", "xl/workbook.xml")))
        );
        parts.Add(
            (
                "xl/workbook.xml",
                new XElement(
                    Main + "workbook",
                    new XElement(
                        Main + "sheets",
                        sheets.Select(
                            (sheet, at) =>
                                new XElement(
                                    Main + "sheet",
                                    new XAttribute("name", sheet.Name),
                                    new XAttribute("sheetId", at + 1),
                                    new XAttribute((XNamespace)Office + "id", $"r{at}")
                                )
                        )
                    )
                )
            )
        );
        parts.Add(
            (
                "xl/_rels/workbook.xml.rels",
                new XElement(
                    Package + "Relationships",
                    Link("styles", "styles", "styles.xml"),
                    sheets.Select((_, at) => Link($"r{at}", "worksheet", $"worksheets/sheet{at + 1}.xml"))
                )
            )
        );
        // Excel's built-in formats: general, h:mm, and a date with a time.
        parts.Add(
            (
                "xl/styles.xml",
                new XElement(
                    Main + "styleSheet",
                    new XElement(
                        Main + "cellXfs",
                        new[] { 0, 20, 22 }.Select(format => new XElement(
                            Main + "xf",
                            new XAttribute("numFmtId", format)
                        ))
                    )
                )
            )
        );
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
                xml.Save(entry, SaveOptions.DisableFormatting);
            }
        }
        return bytes.ToArray();
    }

    private static XElement Link(string id, string type, string target) =>
        new(
            Package + "Relationship",
            new XAttribute("Id", id),
            new XAttribute("Type", $"{Office}/{type}"),
            new XAttribute("Target", target)
        );

    private static XElement Row(object?[] cells, int row) =>
        new(
            Main + "row",
            new XAttribute("r", row + 1),
            cells.Select(
                (cell, column) =>
                    cell is null
                        ? null
                        : new XElement(
                            Main + "c",
                            new XAttribute("r", $"{(char)('A' + column)}{row + 1}"),
                            Content(cell)
                        )
            )
        );

    private static object[] Content(object cell) =>
        cell switch
        {
            string text when text.StartsWith('#') => [new XAttribute("t", "e"), new XElement(Main + "v", text)],
            string text =>
            [
                new XAttribute("t", "inlineStr"),
                new XElement(Main + "is", new XElement(Main + "t", text)),
            ],
            TimeSpan time => [new XAttribute("s", 1), new XElement(Main + "v", time.TotalDays)],
            DateTime moment => [new XAttribute("s", 2), new XElement(Main + "v", moment.ToOADate())],
            _ => [new XElement(Main + "v", cell)],
        };
}
