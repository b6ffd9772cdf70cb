namespace Dispatch.Formats.Sheets;

/// <summary>Takes from headings, units and words the differences that mean nothing.</summary>
internal static class Spelling
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöùúûü";
    private const string Unaccented = "aaaaaaceeeeiiiinooooouuuu";

    /// <summary>In lower case, with letters and digits only: 'Order No.' is 'orderno', and '(m³)' is 'm3'.</summary>
    public static string Compact(string text) =>
        string.Concat(text.Replace('³', '3').Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>As <see cref="Compact"/>, and without accents.</summary>
    public static string Plain(string text) => string.Concat(Compact(text).Select(WithoutAccent));

    private static char WithoutAccent(char letter) =>
        Accented.Contains(letter) ? Unaccented[Accented.IndexOf(letter)] : letter;
}
