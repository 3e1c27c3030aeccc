using CgFunctional.Files;

namespace CgFunctional.Lab.Campaigns;

/// <summary>
/// A results file that a campaign is adding to. Each row is one flushed line, so a kill loses at most the line being written.
/// A pipe or a descriptor cannot be read back, and gets all the rows at the end.
/// </summary>
internal sealed class ResultsLog : IDisposable
{
    private readonly string path;
    private readonly FileStream? claim;
    private readonly OrderedDictionary<(string, int, string), ResultRow> rows = [];
    private readonly Lock gate = new();

    private ResultsLog(string path, FileStream? claim)
    {
        this.path = path;
        this.claim = claim;
    }

    public static ResultsLog Open(string path, string settings, IReadOnlyDictionary<string, string> methods)
    {
        OutputFile.RequireWritable(path);
        if (Destination.Of(path) is not Destination.Plain(var target))
            return new ResultsLog(path, null);
        var log = new ResultsLog(target, Claim(path, target));
        try
        {
            foreach (var row in SavedRows(path, target))
            {
                RequireSame(path, row.Settings, settings);
                RequireSame(path, row.Method, methods.GetValueOrDefault(row.Solver, row.Method));
                log.Keep(path, row);
            }

            // Rewriting drops a torn last line, and undoes whatever a spreadsheet did.
            ResultsWriter.Write(target, log.rows.Values);
            return log;
        }
        catch
        {
            log.Dispose();
            throw;
        }
    }

    private static List<ResultRow> SavedRows(string path, string target)
    {
        var content = File.Exists(target) ? ResultsReader.Read(target) : null;
        if (content?.Extra is { } extra)
        {
            throw new InputException(
                $"'{path}' holds {extra}, which a campaign would not keep. Move that to a copy, or choose another file."
            );
        }
        return content?.Rows ?? [];
    }

    private static void RequireSame(string path, string saved, string wanted)
    {
        if (saved == ResultsWriter.OneLine(wanted))
            return;
        var theirs = Names.Shorten(saved.Length > 0 ? saved : "not recorded", 200);
        throw new InputException(
            $"'{path}' holds rows made with other settings ({theirs}) than these ({Names.Shorten(wanted, 200)}). Choose another file."
        );
    }

    /// <summary>A row may be there twice, if only its time differs.</summary>
    private void Keep(string path, ResultRow row)
    {
        if (rows.TryAdd(row.Key, row) || rows[row.Key] with { Seconds = row.Seconds } == row)
            return;
        throw new InputException(
            $"'{path}' holds two different rows for {Names.Shorten(row.Solver)} on {Names.Shorten(row.Problem)}. Remove one, or choose another file."
        );
    }

    public ResultRow? Find((string Problem, int N, string Solver) key)
    {
        lock (gate)
            return rows.GetValueOrDefault(AsSaved(key));
    }

    public void Append(ResultRow row)
    {
        lock (gate)
        {
            rows.Add(AsSaved(row.Key), row);
            if (claim is not null)
                File.AppendAllText(path, ResultsWriter.Line(row), OutputFile.Utf8);
        }
    }

    /// <summary>Sorts the file into the campaign's order, after any other rows that it held.</summary>
    public void Finish(IEnumerable<(string Problem, int N, string Solver)> order)
    {
        var places = order.Index().ToDictionary(item => AsSaved(item.Item), item => item.Index);
        ResultsWriter.Write(path, rows.OrderBy(row => places.GetValueOrDefault(row.Key, -1)).Select(row => row.Value));
    }

    public void Dispose() => claim?.Dispose();

    private static (string, int, string) AsSaved((string Problem, int N, string Solver) key) =>
        (ResultsWriter.OneLine(key.Problem), key.N, ResultsWriter.OneLine(key.Solver));

    /// <summary>
    /// The lock is on a file of its own, so that the results can be read meanwhile. The system releases it if the process dies.
    /// </summary>
    private static FileStream Claim(string path, string target)
    {
        try
        {
            return new FileStream(target + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException e)
        {
            throw new InputException($"'{path}' is in use by another campaign. Give each shard a file of its own.", e);
        }
    }
}
