-- A technician's session on a copy of the bottling line and the mixer, through the keys that the manual gives.
local function await(what, condition)
  assert(vim.wait(30000, condition, 10), "gave up waiting for " .. what)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "xt", false)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n")
end

local function errors()
  return vim.diagnostic.get(nil, { severity = vim.diagnostic.severity.ERROR })
end

local function edit(name, word)
  vim.cmd("edit " .. name)
  await("the server", function()
    local client = (vim.lsp.get_clients or vim.lsp.get_active_clients)()[1]
    return client and client.initialized and vim.lsp.buf_is_attached(0, client.id)
  end)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\C\\<" .. word .. "\\>") > 0, word)
end

local function rename(name)
  vim.ui.input = function(_, confirm) confirm(name) end
  press("grn")
  await("the rename", function() return text_of(0):find(name, 1, true) end)
end

local function session()
  edit("bottling/3-modes.st", "Emergency")
  local modes = vim.api.nvim_get_current_buf()
  press("K")
  await("hover", function()
    local windows = vim.api.nvim_list_wins()
    return #windows == 2 and text_of(vim.api.nvim_win_get_buf(windows[2])):find("Emergency AT %I", 1, true)
  end)
  press("<C-]>")
  assert(vim.fn.expand("%:t") == "1-symbols.st" and vim.fn.getline("."):find("Emergency +AT"), "definition")

  vim.fn.setline(".", (vim.fn.getline("."):gsub("Emergency", "(* 🙂 *) Arrêt")))
  await("an error in another file", function() return #errors() == 1 and errors()[1].bufnr == modes end)
  press("u")
  await("the error to go", function() return #errors() == 0 end)

  edit("bottling/4-dosing.il", "Must_fill")
  press("grr")
  await("references", function() return #vim.fn.getqflist() > 3 end)
  vim.cmd("cclose")
  edit("bottling/4-dosing.il", "Must_fill")
  rename("Doit_être_rempli")

  edit("bottling/2-blocks.st", "Supervisor")
  press("gO")
  await("the outline", function()
    local first = vim.fn.getloclist(0)[1] or vim.fn.getqflist()[1]
    return first.text:find("Supervisor")
  end)
  vim.cmd("cclose | lclose")

  edit("mixer/mixer.ld", "Start_button")
  rename("Start_the_whole_batch")

  vim.fn.writefile({ "VAR Level AT %MW0; END_VAR", "if level>1 then", "Level:=0;", "end_if;" }, "new.st")
  edit("new.st", "Level")
  press("grf")
  await("formatting", function() return text_of(0):find("THEN\n +Level := 0;") end)
  vim.fn.append("$", "Lev")
  local answers = vim.lsp.buf_request_sync(0, "textDocument/completion", {
    textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = vim.fn.line("$") - 1, character = 3 } }, 30000)
  assert(select(2, next(answers)).result.items[1].label == "Level", "completion")
  assert(vim.bo.omnifunc == "v:lua.vim.lsp.omnifunc")
  assert(#(vim.lsp.get_clients or vim.lsp.get_active_clients)() == 1, "one server for all")
  vim.cmd("wall")
end

local has_passed, problem = xpcall(session, debug.traceback)
io.stderr:write(has_passed and "" or problem .. "\n")
vim.cmd(has_passed and "qall" or "cquit")
