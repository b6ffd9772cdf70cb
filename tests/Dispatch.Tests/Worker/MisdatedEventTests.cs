using System.Text.RegularExpressions;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker;

public class MisdatedEventTests(EmbeddedWorker embedded) : IClassFixture<EmbeddedWorker>
{
    [Fact]
    public async Task A_report_that_is_dated_ahead_shows_in_its_outcome_the_log_and_a_metric()
    {
        var worker = embedded.Worker;
        await worker.ApplyAsync("ahead", "{'type':'fleet.configured','travel':{'kind':'plane'}}", Van("v"));
        var answer = await worker.ApplyAsync("ahead", Fix(9e10, "v", 10));
        var warning = answer.GetProperty("outcomes")[0].GetProperty("warnings")[0];

        Assert.Equal("time", warning.GetProperty("path").GetString());

        await Servers.Eventually("the warning", async () =>
        {
            var metrics = await worker.Http.GetStringAsync("/metrics");
            var isCounted = Regex.IsMatch(metrics, @"\ndispatch_events_misdated_total(\{.*\})? 1\b");
            return isCounted && worker.Log.Contains("is ahead of the fleet's now") ? worker : null;
        });
    }
}
