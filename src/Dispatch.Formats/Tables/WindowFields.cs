namespace Dispatch.Formats.Tables;

/// <summary>The fields that give a time window: its two ends, or a range in one cell.</summary>
internal sealed record WindowFields(Field From, Field To, Field Range)
{
    public static WindowFields Usual { get; } =
        new(
            Field.Time(
                "from",
                "windowstart windowfrom windowopen windowbegin twstart twfrom twopen twearly "
                    + "timewindowstart timewindowfrom timewindowopen "
                    + "earliest earliesttime earliestarrival earlieststart readytime ready "
                    + "timefrom fromtime starttime timestart "
                    + "opentime openingtime open opens notbefore after start begin von"
            ),
            Field.Time(
                "to",
                "windowend windowto windowclose windowuntil twend twto twclose twlate "
                    + "timewindowend timewindowto timewindowclose "
                    + "latest latesttime latestarrival lateststart duetime due duedate deadline "
                    + "timeto totime endtime timeend "
                    + "closetime closingtime close closes notafter before until end bis"
            ),
            Field.Time("window", "windows timewindow timewindows tw timeslot slot openinghours zeitfenster")
        );

    public Field[] All => [From, To, Range];

    public WindowFields Select(Func<Field, Field> change) => new(change(From), change(To), change(Range));
}
