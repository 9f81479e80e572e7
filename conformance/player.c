/* Plays GL programs that are written as text, each in a new context.
 *
 *   player SAMPLES
 *
 * Each line of standard input names a program's file. The player prints "answer: LINE VALUES" for
 * every call that returns something, saves the buffers to FILE.ppm, and prints "done".
 *
 * A program has a call on each line, such as `glLightfv(GL_LIGHT0, GL_DIFFUSE, {GL_FLOAT 1 0 0 1})`.
 * An argument is one of these:
 *
 *   0.5, nan, GL_ONE, A+12   a sum of numbers, tokens, NULL and the blocks of memory A to P
 *   {GL_SHORT 1 ~0.5 /8}     data: a type applies to the values after it, ~ gives a fraction of the
 *                            type's largest value, and /8 pads to a multiple of 8 bytes
 *   ?GL_FLOAT 4              room for a result, of which 4 floats are printed
 *
 * Besides GL's commands there are `store(BLOCK, DATA)`, `store_mapped(OFFSET, DATA)`, which writes
 * through the last pointer that GL returned, `use_shaders(VERTEX, FRAGMENT)`, `tint(R, G, B, A)`
 * and `swap()`. */
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <ctype.h>
#include <stdint.h>
#include <string.h>

#ifdef _WIN32
#include "wgl.h"
#else
#include <sys/mman.h>

#include "window.h"
#endif

enum { WIDTH = 64, HEIGHT = 48, MOST_ARGUMENTS = 12, NAMED_BLOCKS = 16, BLOCK_SIZE = 1 << 20 };

static char *blocks;

#ifdef _WIN32
static void clear_blocks(void) {
    if (blocks) VirtualFree(blocks, 0, MEM_RELEASE);
    blocks = VirtualAlloc(NULL, (NAMED_BLOCKS + MOST_ARGUMENTS) * BLOCK_SIZE, MEM_COMMIT | MEM_RESERVE, PAGE_READWRITE);
    require(blocks != NULL, "cannot allocate the blocks");
}
#else
/* Every block lies in the middle of this much address space, which costs nothing until it is written,
 * so that a call with a huge size or index is still given valid memory. */
static const size_t ARENA_SIZE = (size_t)1 << 45;

static void clear_blocks(void) {
    static char *arena;
    if (arena) madvise(arena, ARENA_SIZE, MADV_DONTNEED);
    else arena = mmap(NULL, ARENA_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    require(arena != MAP_FAILED, "cannot reserve address space; is vm.overcommit_memory 2?");
    blocks = arena + ARENA_SIZE / 2;
}
#endif

typedef struct {
    double real;
    int64_t integer;
    void *pointer;
    size_t size;        /* of data */
    GLenum result_type; /* of room for a result, whose length is `integer` */
} Argument;

typedef void Function(void);
typedef struct {
    const char *name;
    int arguments;
    void (*call)(Function *function, const Argument *a);
} Command;
typedef struct {
    const char *name;
    GLenum value;
} Token;

static GlWindow window;
static int line_number;
static char *mapped;

static void answer_integer(long long value) { printf("answer: %d %lld\n", line_number, value); }

static void answer_pointer(const void *pointer) {
    mapped = (char *)pointer;
    answer_integer(pointer != NULL);
}

/* The tables `commands` and `tokens`, in order of name. `cargo xtask` writes them from gl.xml. */
#include "player_tables.h"

#include "player_shaders.h"

static int compare_names(const void *name, const void *row) { return strcmp(name, *(char *const *)row); }
#define FIND(table, name) bsearch(name, table, COUNT(table), sizeof *table, compare_names)

static GLenum token(const char *name) {
    const Token *found = FIND(tokens, name);
    if (!found) fprintf(stderr, "line %d: %s: ", line_number, name);
    require(found != NULL, "no such token");
    return found->value;
}

#define EACH_TYPE(X)                                                                                 \
    X(GL_BYTE, GLbyte, INT8_MAX) X(GL_UNSIGNED_BYTE, GLubyte, UINT8_MAX) X(GL_SHORT, GLshort, INT16_MAX) \
    X(GL_UNSIGNED_SHORT, GLushort, UINT16_MAX) X(GL_INT, GLint, INT32_MAX)                           \
    X(GL_UNSIGNED_INT, GLuint, UINT32_MAX) X(GL_FLOAT, GLfloat, 1) X(GL_DOUBLE, GLdouble, 1)

static int64_t truncated(double value) { return value > -9e18 && value < 9e18 ? (int64_t)value : 0; }

/* Writes one value at any alignment, and returns its size. */
static size_t put(char *to, GLenum type, double value, int is_fraction) {
#define PUT(TOKEN, Type, LARGEST)                                            \
    if (type == TOKEN) {                                                     \
        if (is_fraction) value *= LARGEST;                                   \
        Type typed = LARGEST == 1 ? (Type)value : (Type)truncated(value);    \
        memcpy(to, &typed, sizeof typed);                                    \
        return sizeof typed;                                                 \
    }
    EACH_TYPE(PUT)
    require(0, "data must start with its type");
    return 0;
}

static void answer_values(const Argument *room) {
    printf("answer: %d", line_number);
    for (int i = 0; i < room->integer; i++) {
#define PRINT(TOKEN, Type, LARGEST) \
    if (room->result_type == TOKEN) printf(" %.10g", (double)((Type *)room->pointer)[i]);
        EACH_TYPE(PRINT)
    }
    putchar('\n');
}

static Argument parse_data(char *text, char *block) {
    size_t size = 0;
    GLenum type = 0;
    for (char *word; (word = strsep(&text, " {}"));) {
        if (*word == 'G') type = token(word);
        else if (*word == '/') while (atoi(word + 1) && size % atoi(word + 1)) block[size++] = 0x7F;
        else if (*word) size += put(block + size, type, strtod(word + (*word == '~'), NULL), *word == '~');
    }
    return (Argument){.pointer = block, .size = size};
}

static Argument parse_sum(char *text) {
    uintptr_t base = 0;
    double sum = 0;
    for (char *term; (term = strsep(&text, "+"));) {
        if (isupper(term[0]) && !term[1]) base = (uintptr_t)(blocks + (term[0] - 'A') * BLOCK_SIZE);
        else if (term[0] == 'G') sum += token(term);
        else if (strcmp(term, "NULL") != 0) sum += strtod(term, NULL);
    }
    return (Argument){.real = sum, .integer = truncated(sum), .pointer = (void *)(base + truncated(sum))};
}

static Argument parse_argument(char *text, int position) {
    char *block = blocks + (NAMED_BLOCKS + position) * BLOCK_SIZE;
    text += strspn(text, " ");
    if (*text == '{') return parse_data(text, block);
    if (*text != '?') return parse_sum(text);
    GLenum type = token(strsep(&text, " ") + 1);
    int count = text ? atoi(text) : 0;
    return (Argument){.pointer = memset(block, 0, count * sizeof(double)), .result_type = type, .integer = count};
}

static void play_line(char *line) {
    const char *name = strsep(&line, "(");
    if (!line) return;
    Argument a[MOST_ARGUMENTS];
    int count = 0;
    for (char *text; count < MOST_ARGUMENTS && (text = strsep(&line, ",)")) && *text > '\n'; count++)
        a[count] = parse_argument(text, count);

    const Command *command = FIND(commands, name);
    if (command && command->arguments == count) {
        command->call(find_command(name), a);
        for (int i = 0; i < count; i++)
            if (a[i].result_type) answer_values(&a[i]);
    } else if (strcmp(name, "store") == 0 && count == 2) {
        memcpy(a[0].pointer, a[1].pointer, a[1].size);
    } else if (strcmp(name, "store_mapped") == 0 && count == 2) {
        if (mapped) memcpy(mapped + a[0].integer, a[1].pointer, a[1].size);
    } else if (strcmp(name, "use_shaders") == 0 && count == 2) {
        use_shaders(a[0].integer, a[1].integer);
    } else if (strcmp(name, "tint") == 0 && count == 4) {
        tint(a[0].real, a[1].real, a[2].real, a[3].real);
    } else {
        if (strcmp(name, "swap") != 0) fprintf(stderr, "line %d: %s: ", line_number, name);
        require(strcmp(name, "swap") == 0, "no command has this name and number of arguments");
        swap_buffers(&window);
    }
}

/* Saves the colours and, below them, alpha, depth and stencil as red, green and blue. A new context
 * reads them, as it has none of the program's pixel state. */
static void save_buffers(const char *program) {
    static GLubyte color[HEIGHT][WIDTH][4], stencil[HEIGHT][WIDTH];
    static GLfloat depth[HEIGHT][WIDTH];
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, color);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_COMPONENT, GL_FLOAT, depth);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencil);
    char path[4096];
    snprintf(path, sizeof path, "%s.ppm", program);
    FILE *file = fopen(path, "wb");
    require(file != NULL, "cannot save the picture");
    fprintf(file, "P6 %d %d 255\n", WIDTH, 2 * HEIGHT);
    for (int y = HEIGHT - 1; y >= 0; y--)
        for (int x = 0; x < WIDTH; x++) fwrite(color[y][x], 3, 1, file);
    /* An odd factor keeps all stencil values distinct, and moves neighbouring ones far apart. */
    for (int y = HEIGHT - 1; y >= 0; y--)
        for (int x = 0; x < WIDTH; x++)
            fwrite((GLubyte[]){color[y][x][3], depth[y][x] * 255, stencil[y][x] * 37}, 3, 1, file);
    fclose(file);
}

static void play(const char *program) {
    FILE *file = fopen(program, "rb");
    require(file != NULL, "cannot open the program");
    fseek(file, 0, SEEK_END);
    size_t size = ftell(file);
    char *text = calloc(size + 1, 1), *rest = text;
    rewind(file);
    require(text && fread(text, 1, size, file) == size, "cannot read the program");
    fclose(file);
    for (line_number = 1; rest; line_number++) play_line(strsep(&rest, "\n"));
    free(text);
    renew_context(&window);
    save_buffers(program);
    mapped = NULL;
    memset(programs, 0, sizeof programs);
    clear_blocks();
}

static void say_done(void) {
    puts("done");
    fflush(stdout);
}

int main(int count, char **arguments) {
    require(count == 2, "usage: player SAMPLES");
    clear_blocks();
    int samples = atoi(arguments[1]); /* Mesa has no accumulation buffer beside several */
    window = open_window(WIDTH, HEIGHT, samples ? 0 : 16, samples);
    renew_context(&window);
    say_done();
    for (char program[1024]; scanf(" %1023[^\n]", program) == 1; say_done()) play(program);
    return 0;
}
