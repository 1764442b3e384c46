using System.Text;
using AifStream.Detection;
using static AifStream.Formats.Tests.Files.FileText;

namespace AifStream.Formats.Tests.Files;

public sealed class TableTests
{
    [Theory]
    [InlineData("x\n1,5\n2\n3,25\n", 1.5, 2, 3.25)]
    [InlineData("1,5;2,5\n3,5;4,5\n", 1.5, 2.5, 3.5, 4.5)]
    [InlineData("Temp, C;Flow, l\n1,5;2,5\n3,5;4,5\n", 1.5, 2.5, 3.5, 4.5)]
    [InlineData("a,b,tags\n1,2,x|5\n3,4,y|6\n", 1, 2, 3, 4)]
    [InlineData("a,b,note\n1,2,\"x;y\nz\"\n3,4,5\" pipe\n", 1, 2, 3, 4)]
    [InlineData("a,b\n1.234,2.345\n", 1.234, 2.345)]
    [InlineData("0,1,2\n5,6,7\n8,9,10\n", 5, 6, 7, 8, 9, 10)]
    [InlineData(",0,1\n0,5,6\n1,8,9\n", 5, 6, 8, 9)]
    [InlineData("Pump report, March\n\na,b\n1,2\n", 1, 2)]
    [InlineData("Rows,2\n\na,b\n1,2\n3,4\n", 1, 2, 3, 4)]
    [InlineData("Pump report\n1,2,3\n4,5,6\n", 1, 2, 3, 4, 5, 6)]
    [InlineData("Inlet,,Outlet,\na,b,c,d\n1,2,3,4\n", 1, 2, 3, 4)]
    [InlineData("a,b\n1,2,\n3,4,\n", 1, 2, 3, 4)]
    [InlineData("a,b,\n1,2\n3,4\n", 1, 2, 3, 4)]
    [InlineData("[a],[b]\n1,2\n", 1, 2)]
    [InlineData("2026-03-01,1\n2026-03-02,2\n", 1, 2)]
    [InlineData("a,b\n°C,bar\n1,2\n", 1, 2)]
    [InlineData("at,a,b\n,-,[m/s]\n2026-03-01,1,2\n", 1, 2)]
    [InlineData(" a | b\n---+---\n 1 | 2\n 3 | 4\n", 1, 2, 3, 4)]
    [InlineData("TOA5,Station,CR1000,x,y\na,b\n1,2\n3,4\n", 1, 2, 3, 4)]
    [InlineData("1.5e0 2\n3 4\n", 1.5, 2, 3, 4)]
    [InlineData("   a    b\n 1.5  2.25\n 3   -4 \n", 1.5, 2.25, 3, -4)]
    [InlineData("x\n1 234\n2 345\n", 1234, 2345)]
    [InlineData("a,b,note\n1,2\n3,4,x\n5,6\n7,8\n", 1, 2, 3, 4, 5, 6, 7, 8)]
    [InlineData("order,a\n#1,5\n#2,6\n", 5, 6)]
    [InlineData("#1,5\n#2,6\n", 5, 6)]
    [InlineData("time_sec,a\n0.5,7\n1,6\n1.5,9\n", 7, 6, 9)]
    [InlineData("price,share\n\"$1,234.50\",12.5%\n-$2.00,50%\n", 1234.5, 0.125, -2, 0.5)]
    public void Works_out_the_layout(string text, params object[] expected)
    {
        var read = Read(text);

        Assert.Equal(expected.Select(Convert.ToDouble), read.Values);
        Assert.Empty(read.RejectedRows);
    }

    [Theory]
    [InlineData("1,oops", "'b' holds text")]
    [InlineData("n.d.,oops", "'a' holds text")]
    [InlineData("NA,N/A", "Input:Gaps")]
    [InlineData("1,", "Input:Gaps")]
    [InlineData("1", "fewer cells")]
    [InlineData("1,2,3", "more cells")]
    [InlineData("\"1,2", "quote")]
    [InlineData("Total,12", "totals")]
    public void One_bad_row_costs_only_itself(string bad, string reason)
    {
        var (first, middle) = (Read($"a,b\n{bad}\n1,2\n\"3\",4\n5,6\n"), Read($"a,b\n1,2\n{bad}\n\"3\",4\n5,6\n"));

        Assert.Equal([1, 2, 3, 4, 5, 6], first.Values);
        Assert.Equal([1, 2, 3, 4, 5, 6], middle.Values);
        Assert.Equal([1, 3, 4], middle.Rows.Rows.ToArray());
        Assert.Contains(reason, Assert.Single(middle.Rows.Rejected.ToArray()).Reason);
    }

    [Fact]
    public void Two_stray_quotes_do_not_swallow_the_rows_between_them()
    {
        var read = Read("a,b,note\n1,2,\"x\ny, z\n\"\n3,4,\"5 inch\n5,6,ok\n7,8,6\"\n9,10,ok\n");

        Assert.Equal([1, 2, 5, 6, 7, 8, 9, 10], read.Values);
        Assert.Equal([2], read.RejectedRows);
    }

    [Fact]
    public void Says_what_it_chose_and_what_it_left_out()
    {
        var read = Read(
            ";Time;when;device;a;spare;rare;response_time\n"
            + "0;0;2026-03-01;p;1,5;;;7\n1;1;2026-03-02;q;2,5;;1;3\n2;2;2026-03-03;r;3,5;;;5\n",
            new() { Ignore = ["devise"] });

        Assert.Equal(
            """
            data: a table separated by semicolons.
            Features (2): 'a', 'response_time'. Timestamp: 'when'.
            Not features (an index): 'column1'.
            Not features (time): 'Time'.
            Not features (text): 'device'.
            Not features (empty in the first 3 rows): 'spare'.
            Not features (mostly gaps): 'rare'.
            Numbers are read with a decimal comma.
            There is no 'devise' to leave out (Input:Ignore). Did you mean 'device'?
            """,
            read.Notes);
    }

    [Theory]
    [InlineData("a;b\n1.234;5\n2.345;6\n", "1.234")]
    [InlineData("a\tb\n1,234\t5\n2,345\t6\n", "1,234")]
    [InlineData("a,b\n\"1,234\",5\n\"2,345\",6\n", "1,234")]
    public void A_mark_that_could_be_either_needs_the_setting(string text, string example)
    {
        Assert.Matches($"{example} in 'a'.*Input:DecimalMark", Refusal(text));
        Assert.Equal(
            example == "1.234" ? 1234 : 1.234, Read(text, new() { DecimalMark = DecimalMark.Comma }).Values[0]);
    }

    [Theory]
    [InlineData("1.234;5\n", "2,5;5\n", 1234)]
    [InlineData("1.234;5\n", "2.5;5\n", 1.234)]
    [InlineData("7;5\n", "2,5;5\n", 7)]
    public void A_row_far_down_can_settle_the_mark(string early, string late, double first)
    {
        var read = Read("a;b\n" + Repeat(early, 30_000) + late);

        Assert.Equal((first, 2.5), (read.Values[0], read.Values[^2]));
    }

    [Fact]
    public void One_mistyped_mark_does_not_turn_a_column()
    {
        var read = Read("a;b\n1,5;0.5\n" + Repeat("1.234;0.5\n", 100));

        Assert.Equal(1.234, read.Values[0]);
        Assert.Equal([1], read.RejectedRows);
    }

    [Theory]
    [InlineData("13/02/2026", 2)]
    [InlineData("02/13/2026", 1)]
    public void A_row_far_down_can_settle_the_date_order(string late, int firstMonth) => Assert.Equal(
        firstMonth, Read("day,a\n" + Repeat("01/02/2026,1\n", 30_000) + $"{late},1\n").Rows.Records.TimeOf(0)?.Month);

    [Theory]
    [InlineData("01/02/2026", "03/04/2026", "Input:DateOrder")]
    [InlineData("13/02/2026", "02/13/2026", "Input:DateOrder")]
    [InlineData("26-02-01", "26-02-02", "Input:DateOrder")]
    [InlineData("46082.5", "46082.6", "Input:TimestampUnit")]
    public void Times_in_doubt_are_never_guessed(string first, string second, string setting)
    {
        var text = $"time,a\n{first},1\n{second},2\n";
        var unasked = Read(text);

        Assert.Contains(setting, Refusal(text, new() { Timestamp = "time" }));
        Assert.Contains(setting, unasked.Notes);
        Assert.Equal([1, 2], unasked.Values);
        Assert.Null(unasked.Rows.Records.TimeOf(0));
    }

    [Fact]
    public void A_date_column_of_serial_numbers_is_read() =>
        Assert.Equal(new DateTime(2026, 3, 1, 12, 0, 0), Read("Date;a\n46082,5;1\n").Rows.Records.TimeOf(0));

    [Fact]
    public void A_bad_time_costs_the_row_only_if_time_was_asked_for()
    {
        const string Text = "at,a\n2026-03-01,1\nsoon,2\n2026-03-02,3\n";

        Assert.Empty(Read(Text).RejectedRows);
        Assert.Equal([2], Read(Text, new() { Timestamp = "at" }).RejectedRows);
    }

    [Fact]
    public void Named_columns_are_found_despite_case_spaces_and_order()
    {
        var read = Read(
            "B ; Shop;id;2019\n1;\"caf\"\"é\"; p1 ;NA\n",
            new() { Features = ["2019", "b"], Categories = ["shop"], Key = "ID", Gaps = GapPolicy.Last });

        Assert.Equal([double.NaN, 1], read.Values[..2]);
        Assert.Equal("caf\"é", Encoding.UTF8.GetString(read.Rows.Records.TextOf(0, 2)));
        Assert.Equal(["p1"], read.Keys);
    }

    [Theory]
    [InlineData("a,b\n1,2\n3,4\n")]
    [InlineData("# a,b\n1,2\n3,4\n")]
    [InlineData("# a b\n1.0 2.0\n3.0 4.0\n")]
    [InlineData("#type,double\na,b\n1,2\n3,4\n")]
    [InlineData("a\tb\n1\t2\n3\t4\n")]
    public void Any_number_of_comments_may_stand_above_the_table(string table)
    {
        var read = Read(Repeat("# Site 7, pump 2; 1,5\n#\n", 150) + table);

        Assert.Equal(["a", "b"], read.Features);
        Assert.Equal([1, 2, 3, 4], read.Values);
        Assert.Empty(read.RejectedRows);
    }

    [Theory]
    [InlineData("Date;Time;a\n16/12/2026;17:24:05;1\n")]
    [InlineData("Time,a,Date\n5:24:05 PM,1,2026-12-16\n")]
    [InlineData("date,time,a\n20261216,17:24:05,1\n")]
    [InlineData("at,time,a\n2026-12-16 17:24:05,01:30,1\n")]
    [InlineData("_start,_time,a\n2026-01-01,2026-12-16 17:24:05,1\n")]
    public void Finds_the_whole_time_among_the_columns(string text) =>
        Assert.Equal(new DateTime(2026, 12, 16, 17, 24, 5), Read(text).Rows.Records.TimeOf(0));

    [Fact]
    public void A_duration_is_no_time_of_day() =>
        Assert.Equal(new DateTime(2026, 12, 16), Read("Date,Wait,a\n2026-12-16,01:30,1\n").Rows.Records.TimeOf(0));

    [Fact]
    public void A_column_that_fills_late_is_not_called_empty_throughout()
    {
        var text = "a,late\n" + string.Concat(Enumerable.Repeat("1,\n", 1200)) + "1,2\n";

        Assert.Contains("Not features (empty in the first 1,000 rows): 'late'.", Read(text).Notes);
    }

    [Fact]
    public void A_counter_or_a_label_among_the_features_gets_a_warning()
    {
        var text = "id,a,Label\n" + string.Concat(Enumerable.Range(1, 20).Select(id => $"{id},{id % 2},{id / 20}\n"));

        Assert.Matches(
            "'id' only counts, like a row or device number.*\n.*'Label' looks like a label.*$", Read(text).Notes);
        Assert.DoesNotContain("warning", Read(text, new() { Ignore = ["id"] }, "label").Notes);
    }

    [Theory]
    [InlineData("gbk", "孤弛恒逢孤弛")]
    [InlineData("windows-1251", "Температура")]
    public void Another_script_is_not_taken_for_a_western_one_in_silence(string codePage, string name) =>
        Assert.Contains("another code page", Read(TextEncodings.Named(codePage)!.GetBytes($"{name}\n1\n")).Notes);

    [Fact]
    public void A_name_lost_to_the_wrong_code_page_points_to_the_setting() => Assert.Contains(
        "Input:Encoding",
        Assert.Throws<InputException>(() => Read([0xCE, 0xC2, .. "\n1\n"u8], new() { Features = ["温"] })).Message);

    [Fact]
    public void A_line_of_junk_does_not_change_the_encoding() =>
        Assert.Equal(["Âge"], Read([.. "Âge\n1\n2\n"u8, .. Enumerable.Repeat((byte)0xFF, 20)]).Features);

    [Fact]
    public void Columns_of_one_name_are_both_kept() => Assert.Equal(["a", "a_2"], Read("a,a\n1,2\n").Features);

    [Fact]
    public void Legacy_letters_far_down_are_still_decoded() => Assert.Equal(
        "Müller",
        Read(TextEncodings.Windows1252.GetBytes("k,a\n" + Repeat("p,1\n", 50_000) + "Müller,2\n"), new() { Key = "k" })
            .Keys[^1]);

    [Fact]
    public void Another_code_page_can_be_named() => Assert.Equal(
        ["温度"], Read(TextEncodings.Named("gbk")!.GetBytes("温度\n1\n"), new() { Encoding = "gbk" }).Features);

    [Theory]
    [InlineData("", "holds no rows")]
    [InlineData("a,b\n", "holds no records")]
    [InlineData("name,town\nAda,Bath\n", "no numeric column")]
    [InlineData("a:b\n1:x\n3:y\n", "Input:Separator")]
    [InlineData("10,25\n11,05\n9\n8,5\n", "decimal commas of one")]
    [InlineData("a,b,c\n1,5,2,5,3\n4,5,6,5,7\n", "header names 3 columns, but most rows have 5")]
    [InlineData("a,b\n1,\n,2\n", "no usable row. The commonest reason: feature")]
    [InlineData("\u007fELF\u0002\u0001\u0001\u0003\u0004\u0005\u0006\u0007\u0008\u000e\u000f", "not text")]
    [InlineData("PK\u0003\u0004rest", "Excel workbook")]
    public void A_file_that_cannot_be_used_says_why(string text, string reason) =>
        Assert.Contains(reason, Refusal(text));

    [Fact]
    public void A_name_that_is_not_there_gets_the_nearest()
    {
        const string Text = "pressure,label\n1,0\n";

        Assert.Contains(
            "no 'presure' (Input:Features). Did you mean 'pressure'?", Refusal(Text, new() { Features = ["presure"] }));
        Assert.Contains("no 'lable' (--label). Did you mean 'label'?", Refusal(Text, label: "lable"));
    }

    [Fact]
    public void A_label_never_costs_a_row() => Assert.Equal(
        [true, false, true, false, null, null, null],
        Read("a,y\n1,1.0\n1,0\n1,Yes\n1,FALSE\n1,\n1,-1\n1,maybe\n", label: "y").Rows.Labels.ToArray());
}
