using Dispatch.Formats.Results;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Formats.TableSamples;

namespace Dispatch.Tests.Formats.Results;

/// <summary>A result as a table of stops.</summary>
public class StopListTests
{
    [Fact]
    public void The_stop_list_has_each_drivers_times_and_keeps_formulas_as_text()
    {
        var problem = ReadTable(
            "id,x,y,load,service,from,to,@note\ndepot,0,0\n=1+1,-60,0,2,60,,,+49 30\n"
                + "-b,-60,80,1,0,9:00,9:30,\"x,y\"\nbig,1,1,9",
            new() { Capacity = "5" }
        );
        var result = Quick.Solve(problem with { Vehicles = [problem.Vehicles[0] with { End = null }] });
        var lines = ResultWriter.Write(result, ResultFormat.Csv, problem).Split("\r\n");

        Assert.Equal(
            [
                "vehicle,stop,kind,id,x,y,arrival,start,departure,load,remark,'@note",
                "1,0,start,,0,0,,,08:56:40,3,,",
                "1,1,delivery,'=1+1,-60,0,08:57:40,08:57:40,08:58:40,1,,'+49 30",
                "1,2,delivery,'-b,-60,80,09:00:00,09:00:00,09:00:00,0,,\"x,y\"",
                "1,3,end,,0,0,09:00:00,,,,,",
                ",,unassigned,big,1,1,,,,,\"capacity: needs 9, the largest vehicle holds 5\",",
                "",
            ],
            lines
        );
    }
}
