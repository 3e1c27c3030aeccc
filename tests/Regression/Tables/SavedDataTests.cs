namespace CgFunctional.Tests.Regression.Tables;

/// <summary>Data as people and instruments save them. Unless a case says otherwise, the slope is 2.</summary>
public class SavedDataTests
{
    private const string Six = "1,3.1¶2,4.9¶3,7¶4,9¶5,10.9¶6,13.1¶";
    private const string SixLabelled = "P1,1,3.1¶P2,2,4.9¶P3,3,7¶P4,4,9¶P5,5,10.9¶P6,6,13.1¶";

    [Theory]
    [InlineData("thousands.csv", 100.14, "")]
    [InlineData("tabs_aligned.txt", 2, "")]
    [InlineData("hash_label.csv", 2, "")]
    [InlineData("mean_row.csv", 2, "Summary 9-11")]
    [InlineData("m_LOD.csv", 2, "Incomplete 8-8")]
    [InlineData("m_div.csv", 2, "Incomplete 8-8")]
    [InlineData("total.csv", 2, "Footer 8-8")]
    [InlineData("units2.csv", 2, "Units 2-2")]
    [InlineData("toa5.dat", 2, "Title 1-1, Units 3-4")]
    [InlineData("jasco.txt", 2, "Title 1-7")]
    [InlineData("nohead_title.txt", 2, "Title 1-1")]
    [InlineData("book.xlsx", 2, "")]
    [InlineData("run.xlsx", 2, "Title 2-2, Incomplete 11-11, Footer 12-12")]
    [InlineData("run.xls", 2, "Title 2-2, Incomplete 11-11, Footer 12-12")]
    public void A_file_gives_its_six_rows_and_names_what_it_leaves_out(string name, double slope, string leftOut)
    {
        var ran = Fitted.Fixture(name);
        ran.AssertEstimates(slope);
        Assert.Equal(("6", leftOut), (ran.Field("rows"), ran.LeftOut()));
    }

    [Theory]
    [InlineData("pct.csv", "x", 0.02, "3.1% is 0.031")]
    [InlineData("eur.csv", "x", 2, "y is in €")]
    [InlineData("date.csv", "x", 2, "days since 2024-03-01")]
    [InlineData("date_de.csv", "x", 2, "days since 2024-03-01")]
    [InlineData("clock.csv", "x", 2.0 / 60, "seconds since 10:01:00")]
    [InlineData("run.xls", "day", 2, "days since 2024-03-01")]
    [InlineData("run.xlsx", "clock", 2.0 / 60, "seconds since 10:01:00")]
    [InlineData("run.xls", "dur", 2.0 / 36000, "seconds since 0:00:00")]
    public void A_unit_and_an_origin_are_stated(string name, string column, double slope, string note)
    {
        var ran = Fitted.Fixture(name, $"y = a*{column} + b");
        ran.AssertEstimates(slope);
        Assert.Contains(note, ran.Notes(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sep=;¶x;y¶1;3,0¶2;5¶3;7¶", "Title 1-1")]
    [InlineData("```¶| x | y |¶|---|--:|¶| 1 | 3 |¶| 2 | 5 |¶| 3 | 7 |¶```¶(3 rows)", "Footer 8-8")]
    [InlineData("\"x\" \"y\"¶\"a\" 1 3¶\"b\" 2 5¶\"c\" 3 7", "")]
    [InlineData("x\ty¶a\t1\t3¶b\t2\t5", "")]
    [InlineData("   x  y¶0  1  3¶1  2  5¶2  3  7", "")]
    [InlineData("Data:  y  x¶  3  1¶  5  2¶  7  3", "")]
    [InlineData("# x, y¶1 3¶2 5 # checked¶#3 70¶4 9", "Comment 4-4")]
    [InlineData("Input,Output¶x,y¶1,3¶2,5¶Input,Output¶x,y¶3,7", "Title 1-1, Repeat 5-6")]
    [InlineData("x,y¶" + Six + "21,48", "Summary 8-8")]
    [InlineData("x,y¶" + Six + "¶3.5,8¶1.87,3.74", "Summary 9-10")]
    [InlineData("id,x,y¶Total,21,48¶" + SixLabelled, "Summary 2-2")]
    [InlineData("id,x,y¶" + SixLabelled + "Keskiarvo,3.5,8¶Hajonta,1.87,3.74", "Summary 8-9")]
    [InlineData("id,x,y¶a,1,3¶b,2,5¶Subtotal,3,8¶c,4,9¶d,7,15¶Subtotal,11,24", "Summary 4-4, Summary 7-7")]
    [InlineData("id,x,y¶a,0.1,0.2¶b,0.2,0.4¶c,0.4,0.8¶Mean,0.2,0.5", "Summary 5-5")]
    [InlineData("id,x,y¶Ann,1,3¶Bob,2,5¶Max,3,7", "")]
    [InlineData("id,x,y¶A,1,3¶B,2,5¶C,4,9¶Total of all sites,7,17", "Summary 5-5")]
    [InlineData("id,x,y¶HDL,1,3¶LDL,2,5¶Total cholesterol,4,9", "")]
    [InlineData("x,y¶0,0¶1,2¶2,4¶3,6", "")]
    [InlineData("x,y¶23:58,1¶23:59,3¶00:00,5¶00:01,7", "")]
    [InlineData("x,y¶2024-03-01T23:00-01:00,1¶2024-03-03T00:00Z,3¶2024-03-04T02:00+02:00,5", "")]
    public void An_ordinary_habit_is_read(string text, string leftOut)
    {
        var ran = Fitted.Text(text);
        ran.AssertEstimates(2);
        Assert.Equal(leftOut, ran.LeftOut());
    }

    [Theory]
    [InlineData("x\ty¶1\t1.050¶2\t1.150¶3\t1.250", "--decimal point", 0.1, "--decimal comma", 100)]
    [InlineData("x,y¶1,850¶2,950¶3,1.050", "--decimal point", -424.5, "--decimal comma", 100)]
    [InlineData("x,y¶1/1/2023,0¶1/2/2023,31¶1/3/2023,59", "--dates dmy", 1, "--dates mdy", 29.5)]
    [InlineData("x,y¶20240130,1¶20240131,2¶20240201,3", "--dates ymd", 1, "--dates none", 0.021425)]
    [InlineData("0,1¶1,2.0¶2,4.0¶3,6.0", "--header 1", 2, "--header 0", 1.7)]
    [InlineData("id,x,y¶S1,1,2¶S2,2,4¶S3,3,6¶#S4,4,18", "--comment '#'", 2, "--comment none", 5)]
    [InlineData("id,x,y¶Poor,1,2¶Fair,2,4¶Good,3,6¶Average,4,18", "--skip 5", 2, "--keep 5", 5)]
    [InlineData("3 2¶1 2¶2 4¶3 6", "--skip 1", 2, "--header 0", 0.9091)]
    [InlineData("x,y¶1,2¶2,4¶3,6¶4,-999", "--missing=-999", 2, "--missing none", -300.1)]
    public void A_doubt_is_refused_with_a_flag_for_each_reading(string text, string flag, double slope, string otherFlag, double otherSlope)
    {
        static string[] Words(string flag) => flag.Replace("'", "", StringComparison.Ordinal).Split(' ');
        Assert.All(["ambiguous", flag, otherFlag], Fitted.Text(text).AssertRefused);
        Fitted.Text(text, Fitted.Line, Words(flag)).AssertEstimates(slope);
        Fitted.Text(text, Fitted.Line, Words(otherFlag)).AssertEstimates(otherSlope);
    }

    [Theory]
    [InlineData("x,y¶1,3.1O¶2,5¶3,7", "line 2, column 2 (y): '3.1O' is not a number")]
    [InlineData("1,abc¶2,5¶3,7", "line 1, column 2: 'abc'")]
    [InlineData("x,y¶1,3¶2,5¶3,7x", "--skip 4")]
    [InlineData("x,y¶1,3,1¶2,4,9¶3,7,0", "3 cells under the 2 headings")]
    [InlineData("x,y,note¶1,850,¶2,950,¶3,1,050,¶4,1,150,", "line 4: there are 4 cells")]
    [InlineData("probe,x,y¶A,1,3,1¶B,2,4,9", "4 cells under the 3 headings")]
    [InlineData("id x y¶A 1 3 5¶B 2 5 5", "4 cells under the 3 headings")]
    [InlineData("id,x,y¶Poor,1,3.1¶Good,2,4.9¶Average,3,7", "--keep 4")]
    [InlineData("x,y,z¶1,850¶2,950¶3,1,050", "'1,050' is ambiguous")]
    [InlineData("x  y  z¶1  3  5¶2     6¶3  7  7", "line 3: there are 2 cells")]
    [InlineData("x,y¶1,3¶2,5¶¶y,x¶7,3¶9,4", "line 5")]
    [InlineData("# x y¶1 3¶2 5¶# y x¶7 3¶9 4", "line 4")]
    [InlineData("# x y¶1 3 5¶2 5 5¶3 7 5", "3 cells under the 2 headings")]
    [InlineData("g,x,y¶A,1,3¶\",2,5¶\",3,7¶B,4,9", "line 3: a quote opens")]
    [InlineData("x,y¶1,3%¶2,0.05¶3,7%", "Use one unit")]
    [InlineData("x,y¶1,$3¶2,5 €¶3,$7", "Use one unit")]
    [InlineData("x,y¶1,3¶#####,5¶3,7", "line 3")]
    [InlineData("x y¶1.0 3.0¶3.0 7.0¶2.0E+00-5.0E+00", "line 4")]
    [InlineData("x,y¶11:00,1¶12:00,2¶01:00,3", "may have passed noon")]
    [InlineData("x,y¶59:30,1¶1:00:10,2¶1:02:10,3", "Use one form")]
    [InlineData("x,y¶2023-02-28,1¶2023-02-29,2¶2023-03-01,3", "not a day of the calendar")]
    public void A_flaw_is_named(string text, string cause) => Fitted.Text(text).AssertRefused(cause);

    [Fact]
    public void A_measured_time_is_a_duration() => Fitted.Text("x,y¶1,1:00:00¶2,2:00:00", "y = a*x").AssertEstimates(3600);

    [Fact]
    public void A_heading_may_begin_like_a_comment() => Fitted.Text("% conversion,y¶1,2¶2,4", "y = a*`% conversion`").AssertEstimates(2);

    [Fact]
    public void Two_columns_of_dates_share_their_origin() =>
        Fitted.Text("from,to,y¶2024-01-01,2024-01-11,20¶2024-02-01,2024-02-06,10", "y = a*(to - from)").AssertEstimates(2);

    [Fact]
    public void A_Western_file_keeps_its_signs()
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["d.csv"], [0xB5, .. ";y\n1;2 "u8, 0x80, .. "\n2;4 "u8, 0x80]);
        var ran = Cgf.Run("fit", scratch["d.csv"], "y = a*µ", "--json");
        ran.AssertEstimates(2);
        Assert.Matches("Windows-1252.*y is in €", ran.Notes());
    }

    [Fact]
    public void The_output_and_the_page_say_how_the_file_was_read()
    {
        using var scratch = new Scratch();
        var data = scratch.Write("d.csv", "<b>Run</b>\nx;<i>y</i>\n1;3,1\n2;n/a\n3;7\n4;9\n");
        var ran = Cgf.Run("fit", data, "`<i>y</i>` = a*x + b", "--out", scratch["fit.html"]);
        var page = File.ReadAllText(scratch["fit.html"]);
        Assert.All([ran.Out, System.Net.WebUtility.HtmlDecode(page)], text =>
            Assert.Matches(
                @"semicolons, with a decimal comma: the header in line 2, and data in lines 3, 5-6[\s\S]*line 4: <i>y</i> is 'n/a'",
                text
            )
        );
        Assert.DoesNotMatch("<[bi]>", page);
    }
}
