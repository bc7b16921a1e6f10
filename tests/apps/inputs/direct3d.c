// A Direct3D 11 program for Wine. It draws the shaders that it reads from its standard input, at
// each sample count that the device offers, and saves each resolved picture.
#define COBJMACROS
#include <d3d11.h>
#include <d3dcompiler.h>
#include <stdio.h>
#include <stdlib.h>

#define SIZE 128
#define COLOR_FORMAT DXGI_FORMAT_R8G8B8A8_UNORM
#define CHECK(call) check(call, #call)

static ID3D11Device *device;
static ID3D11DeviceContext *context;

// The device is destroyed only once all that it made is released.
static IUnknown *objects[64];
static int object_count;

static void check(HRESULT result, const char *call)
{
    if (FAILED(result)) {
        fprintf(stderr, "%s gave %#lx\n", call, result);
        exit(1);
    }
}

static void *keep(void *object)
{
    return objects[object_count++] = object;
}

static ID3D11Resource *make_texture(D3D11_TEXTURE2D_DESC description,
                                    const D3D11_SUBRESOURCE_DATA *data)
{
    ID3D11Texture2D *texture;
    CHECK(ID3D11Device_CreateTexture2D(device, &description, data, &texture));
    return keep(texture);
}

static ID3D11Resource *make_target(DXGI_FORMAT format, UINT samples, UINT bind_flags)
{
    return make_texture(
        (D3D11_TEXTURE2D_DESC){SIZE, SIZE, 1, 1, format, {samples}, .BindFlags = bind_flags}, NULL);
}

static ID3DBlob *compile(const char *source, const char *entry, const char *profile)
{
    ID3DBlob *code;
    CHECK(D3DCompile(source, strlen(source), NULL, NULL, NULL, entry, profile, 0, 0, &code, NULL));
    return keep(code);
}

static void set_shaders(void)
{
    static char source[4096];
    fread(source, 1, sizeof source - 1, stdin);
    ID3DBlob *code = compile(source, "vertex_main", "vs_4_0");
    ID3D11VertexShader *vertex;
    CHECK(ID3D11Device_CreateVertexShader(device, ID3D10Blob_GetBufferPointer(code),
                                          ID3D10Blob_GetBufferSize(code), NULL, &vertex));
    ID3D11DeviceContext_VSSetShader(context, keep(vertex), NULL, 0);
    code = compile(source, "pixel_main", "ps_4_0");
    ID3D11PixelShader *pixel;
    CHECK(ID3D11Device_CreatePixelShader(device, ID3D10Blob_GetBufferPointer(code),
                                         ID3D10Blob_GetBufferSize(code), NULL, &pixel));
    ID3D11DeviceContext_PSSetShader(context, keep(pixel), NULL, 0);
}

static void set_pattern(void)
{
    const UINT texels[] = {0xffffffff, 0xff80c0ff, 0xffffc080, 0xffffffff};
    ID3D11Resource *texture = make_texture(
        (D3D11_TEXTURE2D_DESC){
            2, 2, 1, 1, COLOR_FORMAT, {1}, .BindFlags = D3D11_BIND_SHADER_RESOURCE},
        &(D3D11_SUBRESOURCE_DATA){texels, 2 * sizeof *texels});
    ID3D11ShaderResourceView *view;
    CHECK(ID3D11Device_CreateShaderResourceView(device, texture, NULL, &view));
    ID3D11DeviceContext_PSSetShaderResources(context, 0, 1, &view);
    keep(view);
}

static ID3D11Resource *draw(UINT samples)
{
    ID3D11Resource *color = make_target(COLOR_FORMAT, samples, D3D11_BIND_RENDER_TARGET);
    ID3D11Resource *depth = make_target(DXGI_FORMAT_D32_FLOAT, samples, D3D11_BIND_DEPTH_STENCIL);
    ID3D11RenderTargetView *color_view;
    ID3D11DepthStencilView *depth_view;
    CHECK(ID3D11Device_CreateRenderTargetView(device, color, NULL, &color_view));
    CHECK(ID3D11Device_CreateDepthStencilView(device, depth, NULL, &depth_view));
    ID3D11DeviceContext_ClearRenderTargetView(context, keep(color_view), (float[4]){0});
    ID3D11DeviceContext_ClearDepthStencilView(context, keep(depth_view), D3D11_CLEAR_DEPTH, 1, 0);
    ID3D11DeviceContext_OMSetRenderTargets(context, 1, &color_view, depth_view);
    ID3D11DeviceContext_Draw(context, 18, 0);
    if (samples == 1)
        return color;
    ID3D11Resource *resolved = make_target(COLOR_FORMAT, 1, D3D11_BIND_RENDER_TARGET);
    ID3D11DeviceContext_ResolveSubresource(context, resolved, 0, color, 0, COLOR_FORMAT);
    return resolved;
}

static void save(ID3D11Resource *picture, UINT samples)
{
    D3D11_TEXTURE2D_DESC description = {SIZE, SIZE, 1, 1, COLOR_FORMAT, {1}, D3D11_USAGE_STAGING};
    description.CPUAccessFlags = D3D11_CPU_ACCESS_READ;
    ID3D11Resource *staging = make_texture(description, NULL);
    ID3D11DeviceContext_CopyResource(context, staging, picture);
    D3D11_MAPPED_SUBRESOURCE mapped;
    CHECK(ID3D11DeviceContext_Map(context, staging, 0, D3D11_MAP_READ, 0, &mapped));

    char name[32];
    snprintf(name, sizeof name, "samples-%u.ppm", samples);
    FILE *file = fopen(name, "wb");
    CHECK(file ? S_OK : E_FAIL);
    fprintf(file, "P6 %d %d 255\n", SIZE, SIZE);
    for (int y = 0; y < SIZE; y++)
        for (int x = 0; x < SIZE; x++)
            fwrite((char *)mapped.pData + y * mapped.RowPitch + 4 * x, 1, 3, file);
    fclose(file);
    ID3D11DeviceContext_Unmap(context, staging, 0);
}

int main(void)
{
    CHECK(D3D11CreateDevice(NULL, D3D_DRIVER_TYPE_HARDWARE, NULL, 0, NULL, 0, D3D11_SDK_VERSION,
                            &device, NULL, &context));
    set_shaders();
    set_pattern();
    ID3D11DeviceContext_IASetPrimitiveTopology(context, D3D11_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
    D3D11_VIEWPORT viewport = {0, 0, SIZE, SIZE, 0, 1};
    ID3D11DeviceContext_RSSetViewports(context, 1, &viewport);
    ID3D11RasterizerState *unculled;
    D3D11_RASTERIZER_DESC rasterizer = {D3D11_FILL_SOLID, D3D11_CULL_NONE};
    CHECK(ID3D11Device_CreateRasterizerState(device, &rasterizer, &unculled));
    ID3D11DeviceContext_RSSetState(context, keep(unculled));

    for (UINT samples = 1; samples <= 8; samples *= 2) {
        UINT levels = 0;
        ID3D11Device_CheckMultisampleQualityLevels(device, COLOR_FORMAT, samples, &levels);
        if (levels)
            save(draw(samples), samples);
    }

    ID3D11DeviceContext_ClearState(context);
    for (int i = 0; i < object_count; i++)
        IUnknown_Release(objects[i]);
    ID3D11DeviceContext_Release(context);
    ID3D11Device_Release(device);
    return 0;
}
