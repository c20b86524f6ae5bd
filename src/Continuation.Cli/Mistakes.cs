using System.CommandLine;

namespace Continuation.Cli;

/// <summary>Says what is wrong with a command line that does not parse, and what may have been meant.</summary>
internal static class Mistakes
{
    public static string Explain(ParseResult parsed)
    {
        Command root = parsed.RootCommandResult.Command, command = parsed.CommandResult.Command;
        string commands = $"They are: {string.Join(", ", root.Subcommands.Select(each => each.Name))}.";
        string mistake = command == root && parsed.UnmatchedTokens is [var word, ..]
            ? $"'{word}' is no command. {Near(word, root.Subcommands) ?? commands}"
            : string.Join(' ', parsed.Errors.Select(error => error.Message).Concat(Hints(parsed, root, command)));
        return $"{mistake}\nSee '{root.Name}{(command == root ? "" : " " + command.Name)} --help'.";
    }

    private static IEnumerable<string> Hints(ParseResult parsed, Command root, Command command) =>
        from token in parsed.Tokens
        let name = token.Value.Split('=')[0]
        where name.StartsWith('-') && !Has(command, name)
        let others = root.Subcommands.Where(other => Has(other, name)).Select(other => other.Name).ToList()
        let hint = others.Count > 0 ? $"{name} belongs to: {string.Join(", ", others)}." : Near(name, command.Options)
        where hint is not null
        select hint;

    private static bool Has(Command command, string name) => command.Options.Any(option => option.Name == name);

    private static string? Near(string word, IEnumerable<Symbol> known) =>
        known.FirstOrDefault(each => Identifiers.AreNear(each.Name.TrimStart('-'), word.TrimStart('-'))) is { } near
            ? $"Did you mean '{near.Name}'?"
            : null;
}
