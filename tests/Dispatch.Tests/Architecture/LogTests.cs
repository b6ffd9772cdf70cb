using System.Text.RegularExpressions;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Architecture;

public class LogTests
{
    /// <summary>Operators filter by these.</summary>
    [Fact]
    public void No_two_kinds_of_log_line_share_an_event_id()
    {
        var ids = Repository
            .CodeIn("src")
            .SelectMany(file => Regex.Matches(File.ReadAllText(file), @"\[LoggerMessage\(\s*(\d+)"))
            .Select(attribute => attribute.Groups[1].Value)
            .ToList();

        Assert.NotEmpty(ids);
        Assert.Distinct(ids);
    }
}
