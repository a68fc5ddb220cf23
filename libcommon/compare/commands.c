#include "compare/commands.h"

#include "io/file.h"
#include "io/process.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#define UPDATE "update-posterior"

/* The stages that decide a run's numbers. */
static const struct {
    const char *name, *result;
} STAGES[] = {
    {"transform", "panel.h5"},        {"choose-factors", "choice.json"},
    {"pattern", "pattern.h5"},        {"build-precision", "precision.h5"},
    {"sample-missing", "imputed.h5"}, {"gibbs-dfm", "posterior.h5"},
    {UPDATE, "posterior.h5"},         {"bridge", "bridged.h5"},
    {"summarize", "summary.h5"},
};

const char *without_folder(const char *word)
{
    const char *slash = strrchr(word, '/'), *dot = strrchr(word, '.');
    return slash && dot && dot > slash && isalpha((unsigned char)dot[1]) ? slash + 1 : word;
}

/* Undoes shell_join, up to a comment. Unlike shell_split, it expands nothing. */
static Names split_words(const char *line)
{
    Names words = {0};
    char *word = NEW(char, strlen(line) + 1);
    while (*(line += strspn(line, " ")) && *line != '#') {
        size_t length = 0;
        for (bool quoted = false; *line && (quoted || *line != ' '); line++)
            if (*line == '\'')
                quoted = !quoted;
            else
                word[length++] = !quoted && *line == '\\' && line[1] ? *++line : *line;
        word[length] = '\0';
        names_add(&words, word);
    }
    free(word);
    return words;
}

static void set_command(json_t *commands, const char *stage, const char *line)
{
    const Names incidental =
        NAMES("-o", "-c", "--config", "--checkpoint", "--threads", "--csv", "--seed");
    Names words = split_words(line), kept = {0};
    /* Those flags of another program, as in sh -c, are its own until the study's -o. */
    const int ours =
        words.count && strcmp(words.items[0], stage) != 0 ? names_find(&words, "-o") : 0;
    for (int i = 0; i < words.count; i++)
        if (ours >= 0 && i >= ours && names_find(&incidental, words.items[i]) >= 0)
            i++;
        else if (fnmatch("*.h5", words.items[i], 0) != 0)
            names_add(&kept, without_folder(words.items[i]));
    char *command = shell_join(&kept);
    json_object_set_new(commands, stage, json_string_nocheck(command));
    free(command);
    names_free(&kept);
    names_free(&words);
}

static Names lines_in(const char *folder, const char *subfolder, const char *name)
{
    char *path = memory_format("%s/%s/%s", folder, subfolder, name);
    const Names lines = file_lines(path);
    free(path);
    return lines;
}

/* Each line ends in "# RESULT". */
static void read_list(json_t *commands, const char *folder, const char *subfolder)
{
    Names lines = lines_in(folder, subfolder, "commands.txt");
    for (int i = 0; i < lines.count; i++) {
        const char *space = strrchr(lines.items[i], ' ');
        const bool updates = fnmatch(UPDATE " *", lines.items[i], 0) == 0;
        for (size_t s = 0; space && s < COUNT_OF(STAGES); s++)
            if (strcmp(space + 1, STAGES[s].result) == 0 &&
                updates == (strcmp(STAGES[s].name, UPDATE) == 0))
                set_command(commands, STAGES[s].name, lines.items[i]);
    }
    names_free(&lines);
}

/* Early releases kept no commands.txt, but began a stage's record with its command. */
static void recall_swaps(json_t *commands, const char *folder)
{
    for (size_t s = 0; s < COUNT_OF(STAGES); s++) {
        Names lines = lines_in(folder, STAGE_RECORDS, STAGES[s].name), words = {0};
        if (lines.count)
            words = split_words(lines.items[0]);
        if (words.count && (strcmp(words.items[0], STAGES[s].name) != 0 ||
                            !json_object_get(commands, STAGES[s].name)))
            set_command(commands, STAGES[s].name, lines.items[0]);
        names_free(&words);
        names_free(&lines);
    }
}

static void read_history(json_t *commands, const char *history)
{
    Names lines = {0};
    names_split(&lines, history, "\n");
    for (int i = 0; i < lines.count; i++) {
        char *tool = memory_format("%.*s", (int)strcspn(lines.items[i], " "), lines.items[i]);
        set_command(commands, tool, lines.items[i]);
        free(tool);
    }
    names_free(&lines);
}

/* A script leaves no line in the history, so what the study ran overrides that. */
void commands_find(json_t *commands, const Study *study, const Run *run, const char *history)
{
    read_history(commands, history ? history : "");
    if (!file_exists_in(run->folder, "commands.txt")) {
        recall_swaps(commands, study->folder);
        return;
    }
    read_list(commands, study->folder, "choice");
    /* An update rests on the last fit: the folder's own, or an earlier vintage's. */
    read_list(commands, study->folder, ".");
    for (const Run *earlier = study->runs; !study->lone && earlier <= run; earlier++)
        read_list(commands, earlier->folder, "../fit");
    if (!file_exists_in(run->folder, "panel.h5"))
        read_list(commands, run->folder, "..");
    read_list(commands, run->folder, ".");
}

void commands_find_files(json_t *files, const Study *study)
{
    enum { HASH_DIGITS = 32 };
    for (size_t s = 0; s < COUNT_OF(STAGES); s++) {
        Names lines = lines_in(study->folder, STAGE_RECORDS, STAGES[s].name), parts = {0};
        for (int i = 0; i < lines.count; i++)
            names_split(&parts, lines.items[i], ",");
        for (int i = 0; i < parts.count; i++) {
            char *space = strrchr(parts.items[i], ' ');
            if (!space || strspn(space + 1, "0123456789abcdef") != HASH_DIGITS)
                continue;
            *space = '\0';
            const char *name = parts.items[i] + strspn(parts.items[i], " ");
            /* Our tools change together, so the last stands for all. */
            json_object_set_new(files, strcmp(name, STAGES[s].name) ? name : "ragged's build",
                                json_string_nocheck(space + 1));
        }
        names_free(&parts);
        names_free(&lines);
    }
}
