#include "study/stage_lists.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *flag;
    const Names *items;
} List;

static List find_list(const Command *command, const char *key)
{
    FOR_EACH_OPTION (group, option, command->tool->tool.groups)
        if (option->type == OPTION_LIST && option->key && strcmp(option->key, key) == 0)
            return (List){option->flag,
                          (const Names *)((const char *)group->settings + option->offset)};
    abort();
}

const Names *stage_list(const Command *command, const char *key)
{
    return find_list(command, key).items;
}

void stage_list_add(Command *command, const char *key, const char *item)
{
    const List list = find_list(command, key);
    char *flag = memory_format("--%s", list.flag);
    /* The first flag replaces the settings' whole list, so the list goes before it. */
    const bool replaced = (command->own && command_has_flag(command, list.flag)) ||
                          names_find(&command->added, flag) >= 0;
    for (int i = 0; !replaced && i < list.items->count; i++)
        names_extend(&command->added, &NAMES(flag, list.items->items[i]));
    names_extend(&command->added, &NAMES(flag, item));
    free(flag);
}
